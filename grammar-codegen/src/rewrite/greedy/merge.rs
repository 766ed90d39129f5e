//! Makes one rule of the versions of a rule that have the same tests, and call versions that do.

use crate::form::{Form, NonterminalId, Role, Symbol};
use crate::ids::{Id, IdVec, define_id};
use crate::sorted::Interner;

define_id! {
    /// A [`Version`].
    VersionId
}
define_id! {
    /// Versions that have not been told apart.
    ClassId
}

/// A rule with the tests that one of its uses needs.
pub struct Version {
    pub original: NonterminalId,
    /// They still call the originals.
    pub options: Vec<Vec<Symbol>>,
    /// The version that each call means, in their order.
    pub callees: Vec<VersionId>,
}

/// Replaces the rules of `form`. The first version of each takes its place, and the others become copies.
pub fn install(form: &mut Form, versions: &IdVec<VersionId, Version>) {
    let class_of = classes(versions);
    let (mut rule_of, mut firsts) = (IdVec::<ClassId, NonterminalId>::default(), Vec::new());
    let mut is_taken = form.nonterminals.fill(false);
    for (id, version @ &Version { original, .. }) in versions.entries() {
        if class_of[id].index() == rule_of.len() {
            let is_copy = std::mem::replace(&mut is_taken[original], true);
            let rule = if is_copy { form.derive(original, Role::Copy, Vec::new()) } else { original };
            rule_of.push(rule);
            firsts.push((rule, version));
        }
    }
    for (rule, version) in firsts {
        form[rule].options = version.options.clone();
        let calls = form[rule].options.iter_mut().flatten().filter(|symbol| symbol.callee().is_some());
        for (call, &callee) in calls.zip(&version.callees) {
            *call = Symbol::call(rule_of[class_of[callee]]);
        }
    }
}

/// Splits classes until the members of each call the same ones. They are numbered in the order of their first members.
fn classes(versions: &IdVec<VersionId, Version>) -> IdVec<VersionId, ClassId> {
    let mut texts = Interner::default();
    let mut class_of: IdVec<_, ClassId> = versions.iter().map(|it| texts.intern((it.original, &it.options))).collect();
    let mut count = texts.values().len();
    loop {
        let mut signatures: Interner<ClassId, Vec<ClassId>> = Interner::default();
        let signature = |(id, version): (_, &Version)| {
            signatures.intern([id].iter().chain(&version.callees).map(|&each| class_of[each]).collect())
        };
        class_of = versions.entries().map(signature).collect();
        if std::mem::replace(&mut count, signatures.values().len()) == count {
            return class_of;
        }
    }
}
