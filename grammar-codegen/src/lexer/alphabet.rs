//! Divides all characters into the classes that no literal or pattern tells apart.

use std::ops::Range;

use super::pattern::{CharSets, SetId};
use crate::ids::{Id, IdVec, define_id};
use crate::sorted::sort_by_key;

define_id! {
    /// A class of characters. Either all of them are ASCII, or all are *wide*, which is to say not ASCII.
    ClassId
}

/// The code point after the last character.
const END: u32 = char::MAX as u32 + 1;
const FIRST_WIDE: u32 = 0x80;

/// The class of every character.
pub struct Alphabet {
    pub ascii: [ClassId; 128],
    /// The first code point of each range of wide characters, ascending, with its class.
    pub wide: Vec<(u32, ClassId)>,
    /// For each class, a bit for each ASCII character in it.
    ascii_members: IdVec<ClassId, u128>,
}

impl Alphabet {
    /// The coarsest alphabet in which each set is a union of classes, and those classes for each set.
    pub fn partition(sets: &CharSets) -> (Self, IdVec<SetId, Vec<ClassId>>) {
        let mut bounds: Vec<u32> = (0..=FIRST_WIDE).chain([END]).collect();
        bounds.extend(sets.ranges.iter().flatten().flat_map(|&(first, last)| [u32::from(first), after(last)]));
        sort_by_key(&mut bounds, |&it| it);
        bounds.dedup();

        // A piece is what lies between two bounds.
        let piece_at = |code_point: u32| bounds.partition_point(|&bound| bound < code_point);
        let pieces_of = |ranges: &Vec<(char, char)>| {
            ranges.iter().flat_map(|&(first, last)| piece_at(first.into())..piece_at(after(last))).collect()
        };
        let pieces: Vec<Vec<usize>> = sets.ranges.iter().map(pieces_of).collect();
        let classes = classify(bounds.len() - 1, &pieces);
        let classes_of = |pieces: &Vec<usize>| {
            let mut classes: Vec<ClassId> = pieces.iter().map(|&piece| classes[piece]).collect();
            sort_by_key(&mut classes, |&it| it);
            classes.dedup();
            classes
        };
        (Self::new(&bounds, &classes), pieces.iter().map(classes_of).collect())
    }

    fn new(starts: &[u32], classes: &[ClassId]) -> Self {
        let ascii: [ClassId; 128] = std::array::from_fn(|byte| classes[byte]);
        let mut wide: Vec<_> = starts.iter().copied().zip(classes.iter().copied()).skip(ascii.len()).collect();
        wide.dedup_by_key(|&mut (_, class)| class);
        let class_count = classes.iter().max().map_or(0, |class| class.index() + 1);
        let mut ascii_members: IdVec<ClassId, u128> = (0..class_count).map(|_| 0).collect();
        for (byte, &class) in ascii.iter().enumerate() {
            ascii_members[class] |= 1 << byte;
        }
        Self { ascii, wide, ascii_members }
    }

    pub fn class_count(&self) -> usize {
        self.ascii_members.len()
    }

    pub fn wide_class_count(&self) -> usize {
        // Classes are numbered in the order of their first characters.
        self.class_count() - self.wide[0].1.index()
    }

    pub fn class_of(&self, character: char) -> ClassId {
        match self.ascii.get(character as usize) {
            Some(&class) => class,
            None => self.wide[self.wide.partition_point(|&(start, _)| start <= u32::from(character)) - 1].1,
        }
    }

    /// A bit for each ASCII character in the class. It is 0 for a wide class.
    pub fn ascii_members(&self, class: ClassId) -> u128 {
        self.ascii_members[class]
    }

    /// For each class, the bytes that its characters start with in UTF-8, ascending.
    pub fn first_bytes(&self) -> IdVec<ClassId, Vec<u8>> {
        let mut bytes = self.ascii_members.fill(Vec::new());
        for (byte, &class) in (0..).zip(&self.ascii) {
            bytes[class].push(byte);
        }
        for (range, class) in self.wide_ranges() {
            bytes[class].extend(lead_byte(range.start)..=lead_byte(range.end - 1));
            bytes[class].dedup();
        }
        bytes
    }

    fn wide_ranges(&self) -> impl Iterator<Item = (Range<u32>, ClassId)> {
        let ends = self.wide.iter().skip(1).map(|&(start, _)| start).chain([END]);
        self.wide.iter().zip(ends).map(|(&(start, class), end)| (start..end, class))
    }
}

/// Gives two pieces the same class if they are in the same sets, and on the same side of the end of ASCII.
fn classify(piece_count: usize, sets: &[Vec<usize>]) -> Vec<ClassId> {
    let mut groups: Vec<usize> = (0..piece_count).map(|piece| usize::from(piece >= FIRST_WIDE as usize)).collect();
    // For each group, the last set that took pieces out of it, and the group that those went to.
    let mut splits: Vec<Option<(usize, usize)>> = vec![None; 2];
    for (set, pieces) in sets.iter().enumerate() {
        for &piece in pieces {
            groups[piece] = match splits[groups[piece]] {
                Some((splitter, group)) if splitter == set => group,
                _ => {
                    splits[groups[piece]] = Some((set, splits.len()));
                    splits.push(None);
                    splits.len() - 1
                }
            };
        }
    }
    let (mut class_of_group, mut classes) = (vec![None; splits.len()], IdVec::default());
    groups.iter().map(|&group| *class_of_group[group].get_or_insert_with(|| classes.push(()))).collect()
}

/// The code point of the next character. Surrogates are none, so they never get a class of their own.
fn after(character: char) -> u32 {
    if character == '\u{D7FF}' { 0xE000 } else { u32::from(character) + 1 }
}

fn lead_byte(wide: u32) -> u8 {
    match wide {
        ..0x800 => 0xC0 | (wide >> 6) as u8,
        0x800..0x1_0000 => 0xE0 | (wide >> 12) as u8,
        _ => 0xF0 | (wide >> 18) as u8,
    }
}
