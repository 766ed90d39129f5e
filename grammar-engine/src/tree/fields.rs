//! Notes in each record the bindings that it lies under, and takes the hidden nodes out.
//!
//! Where an alternative has bindings, the parser leaves exactly one subtree for each of its items: a group, a
//! repetition or an `#[inline]` rule is then a hidden node. So it is never a guess which children belong to an item.
//!
//! ```text
//! call = f:NAME "(" args:(NUM ** ",") ")";      (call f ( [[[1] , 2]] ) )   becomes   (call f:f ( args:1 , args:2 ) )
//! ```

use alloc::vec::Vec;

use super::layout::{Kind, Record, close, subtree_start};

/// The bindings of a grammar. A *set* is an index into `sets`, and 0 is the empty one.
#[derive(Debug)]
pub struct Fields {
    /// The names in each set. A child of an `#[inline]` rule can lie under several bindings.
    pub sets: &'static [&'static [&'static str]],
    /// By alternative, the set of each item. It is empty where nothing tells the items apart.
    pub items: &'static [&'static [u16]],
    /// Two sets that can meet, and their union. In ascending order.
    pub unions: &'static [(u16, u16, u16)],
}

/// Among the sets of an alternative's items, a separator. It lies under none of the bindings around it.
const SEPARATOR: u16 = u16::MAX;

impl Fields {
    /// Those of a grammar without bindings.
    pub const NONE: Self = Self { sets: &[&[]], items: &[], unions: &[] };

    fn union(&self, outer: u16, own: u16) -> u16 {
        match (outer, own) {
            (_, SEPARATOR) => 0,
            (0, set) | (set, 0) => set,
            _ => {
                let found = self.unions.binary_search_by_key(&(outer, own), |&(first, second, _)| (first, second));
                found.map_or(own, |index| self.unions[index].2)
            }
        }
    }
}

/// A node of which some children are still to be labelled.
struct Open {
    first: usize,
    /// The set that all its children lie under.
    outer: u16,
    /// The sets of the items that are still to come.
    items: &'static [u16],
    /// Whether it is, or is a part of, a node that collapsed. The bindings of such a node go with it, so that the
    /// fields of its parent do not depend on the input.
    is_collapsed: bool,
}

/// Going backwards meets each parent before its children, and those from the last to the first.
pub(super) fn label(records: &mut [Record], fields: &Fields) {
    let mut parent = Open { first: 0, outer: 0, items: &[], is_collapsed: false };
    let mut ancestors = Vec::new();
    for (index, record) in records.iter_mut().enumerate().rev() {
        while index < parent.first {
            let Some(ancestor) = ancestors.pop() else { return };
            parent = ancestor;
        }
        let own = parent.items.split_off_last().copied().unwrap_or(0);
        let (set, tag) = (fields.union(parent.outer, own), record.tag);
        if !tag.is_hidden() {
            record.tag = tag.with_fields(set);
        }
        let first = record.link as usize;
        if let Kind::Alternative(alternative) = tag.kind()
            && first < index
        {
            let is_collapsed = tag.is_hidden() && (tag.collapses() || parent.is_collapsed);
            let items = if is_collapsed { &[] } else { fields.items[alternative] };
            let node = Open { first, outer: if tag.is_hidden() { set } else { 0 }, items, is_collapsed };
            let previous = core::mem::replace(&mut parent, node);
            if previous.first < first {
                ancestors.push(previous);
            }
        }
    }
}

/// Moves the other records together.
pub(super) fn remove_hidden(records: &mut Vec<Record>) {
    // For each old index, the new one of the first record from there on that stays.
    let mut moved_to: Vec<u32> = Vec::with_capacity(records.len());
    let mut length = 0;
    for index in 0..records.len() {
        moved_to.push(length as u32);
        let record = records[index];
        if record.tag.is_hidden() {
            continue;
        }
        let old_first = subtree_start(records, index);
        let first = moved_to[old_first] as usize;
        // A node whose children all go is empty, so its end is also its start.
        let start = if old_first < index { record.end } else { record.start };
        records[length] = Record { start, ..record };
        length += 1;
        close(&mut records[..length], first);
    }
    records.truncate(length);
}
