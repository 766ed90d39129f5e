//! Warns where a default or the written order decides between two trees.
//!
//! `decide` notes each *doubt*: two options of a choice that might both lead to a parse, with no declared level between
//! them. For each, `search` proposes sentences. `run` parses a sentence by the real plans, and then again with the
//! other option forced. So a warning's sentence does have both trees, and the first is the parser's. `judge` leaves out
//! what needs no word, and `report` words the rest.
//!
//! The work is counted in steps and grows with the grammar, not with time. A grammar without doubts takes none.

mod judge;
#[cfg(any(test, feature = "inspect"))]
mod proof;
mod reading;
mod report;
mod run;
mod search;
#[cfg(test)]
mod tests;
mod tree;
mod unchosen;

use self::judge::Case;
#[cfg(any(test, feature = "inspect"))]
pub use self::proof::{Proof, proof};
use self::reading::Reading;
use self::report::Finding;
use self::run::{Event, Run};
use self::search::{Ground, Search};
use self::tree::Node;
use crate::conflict::shortest::Shortest;
use crate::diagnostics::Diagnostic;
use crate::form::NonterminalId;
use crate::form::sets::Sets;
use crate::looks;
use crate::model::{Grammar, TokenId};
use crate::share::Planned;
use crate::sorted::{SortedSet, sort_by_key};

/// The steps that any grammar may take, and those that each of its symbols adds.
const BASE_STEPS: usize = 600;
const STEPS_PER_SYMBOL: usize = 3;
/// Each doubt gets this many steps in turn, so that one that leads nowhere does not starve the others.
const ROUNDS: [usize; 6] = [40, 100, 200, 400, 800, 2_000];
/// Running this many symbols of a parse costs a step.
const SYMBOLS_TO_A_STEP: usize = 16;
/// With more warnings than this, nobody would read the next.
const MAX_FINDINGS: usize = 50;

/// The search for sentences with two trees in one grammar, and what it has found.
pub struct Inquiry<'a> {
    grammar: &'a Grammar,
    planned: &'a Planned,
    findings: Vec<Finding>,
    /// Whether some sentence has two trees, be they worth a warning or not.
    pub has_two_trees: bool,
    tried: SortedSet<Vec<TokenId>>,
    /// The last sentence with another operator, where it had the same one twice: `n + n * n` for `n + n + n`.
    variant: Option<Vec<TokenId>>,
}

impl<'a> Inquiry<'a> {
    /// Searches a grammar whose choices are planned for the preferred tree.
    pub fn new(grammar: &'a Grammar, planned: &'a Planned) -> Self {
        let (findings, tried) = (Vec::new(), SortedSet::new());
        let mut inquiry = Self { grammar, planned, findings, has_two_trees: false, tried, variant: None };
        if planned.plans.has_doubt() {
            inquiry.pursue_all();
        }
        inquiry
    }

    #[cfg(feature = "inspect")]
    pub fn has_findings(&self) -> bool {
        !self.findings.is_empty()
    }

    /// In the order of the rules.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let grammar = self.grammar;
        let mut unchosen = unchosen::find(grammar, self.planned);
        let mut warnings = Vec::new();
        for finding in &self.findings {
            let passed_over = unchosen.iter().copied().find(|&production| finding.passes_over(production));
            unchosen.retain(|&production| !finding.passes_over(production));
            warnings.push((passed_over.unwrap_or(finding.blamed()), finding.warning(grammar, passed_over)));
        }
        for production in unchosen {
            warnings.push((production, report::never_chosen(grammar, production)));
        }
        sort_by_key(&mut warnings, |&(production, _)| {
            (grammar.written_rule(grammar.productions[production].rule), production)
        });
        warnings.into_iter().map(|(_, warning)| warning).collect()
    }

    fn pursue_all(&mut self) {
        let Planned { form, plans } = self.planned;
        let sets = &Sets::new(form);
        let (shortest, possible) = (&Shortest::new(self.grammar, form, sets), &looks::possible(self.grammar));
        let ground = Ground { form, sets, shortest, possible };
        let mut doubts = Vec::new();
        for (id, choice) in plans.choices.entries() {
            for (&pair, tokens) in choice.iter().flat_map(|choice| choice.doubts.iter()) {
                doubts.push((id, pair, tokens, None));
            }
        }
        let mut steps_left = BASE_STEPS + STEPS_PER_SYMBOL * form.size();
        // Where there are too many for even the first round, a longer look at those in short sentences finds more.
        let is_crowded = doubts.len() * ROUNDS[0] > 2 * steps_left;
        if is_crowded {
            sort_by_key(&mut doubts, |&(choice, pair, ..)| {
                let lengths = pair.map(|option| shortest.length(&form[choice].options[option]));
                shortest.surroundings[choice].1 + lengths[0].max(lengths[1])
            });
        }
        for limit in ROUNDS.into_iter().skip(usize::from(is_crowded)) {
            for (choice, pair, tokens, search) in &mut doubts {
                if steps_left == 0 || self.findings.len() >= MAX_FINDINGS {
                    return;
                }
                let before = search.as_ref().map_or(0, |search: &Search| search.steps);
                let search = search.get_or_insert_with(|| Search::new(ground, *choice, *pair, tokens));
                self.pursue(search, limit.min(before + steps_left));
                steps_left = steps_left.saturating_sub(search.steps - before);
            }
            doubts.retain(|(.., search)| search.as_ref().is_some_and(|search| !search.is_over()));
        }
    }

    /// Ends its turn at a new finding, which leaves more steps to the doubts that have given none.
    fn pursue(&mut self, search: &mut Search, limit: usize) {
        let known = self.findings.len();
        while self.findings.len() == known
            && let Some((sentence, meeting)) = search.next_sentence(limit)
        {
            let mut symbols = 0;
            if !self.tried.insert(sentence.clone()) || self.examine(&sentence, &mut symbols) {
                search.close(meeting);
            }
            if let Some(variant) = self.variant.take().filter(|variant| self.tried.insert(variant.clone())) {
                self.examine(&variant, &mut symbols);
                self.variant = None;
            }
            search.steps += 1 + symbols / SYMBOLS_TO_A_STEP;
        }
    }

    /// Adds the findings that `sentence` gives. Returns whether it is conclusive, as for [`Self::add`].
    fn examine(&mut self, sentence: &[TokenId], symbols: &mut usize) -> bool {
        let mut is_conclusive = false;
        for &start in &self.planned.form.starts {
            if let Some(events) = Run::parse(self.planned, start, sentence, &[], symbols) {
                is_conclusive |= self.try_other_options(start, sentence, &events, symbols);
            }
        }
        is_conclusive
    }

    /// At each doubt that the parse `events` comes to, tries the option that it did not take.
    fn try_other_options(
        &mut self,
        start: NonterminalId,
        sentence: &[TokenId],
        events: &[Event],
        symbols: &mut usize,
    ) -> bool {
        let planned = self.planned;
        let is_plain = |look| planned.form.looks.token(look) == look;
        let (mut forced, mut is_conclusive) = (Vec::new(), false);
        for &event in events {
            let Event::Choose { choice, option, place } = event else { continue };
            for (pair, tokens) in planned.plans.choices[choice].iter().flat_map(|choice| choice.doubts.iter()) {
                if !pair.contains(&option) || !tokens.contains(sentence[place]) {
                    continue;
                }
                forced.push(if pair[0] == option { pair[1] } else { pair[0] });
                let other = Run::parse(planned, start, sentence, &forced, symbols);
                forced.pop();
                if let Some(other) = other.and_then(|other| Node::of_parse(&other))
                    && let Some(taken) = Node::of_parse(events)
                {
                    is_conclusive |= self.add(sentence, [taken, other], place);
                    if self.findings.last().is_some_and(|it| it.repeats_operator() && it.taken.place == place)
                        && let Some(another) = tokens.iter().find(|&look| look != sentence[place] && is_plain(look))
                    {
                        self.variant = Some([&sentence[..place], &[another], &sentence[place + 1..]].concat());
                    }
                }
            }
            forced.push(option);
        }
        is_conclusive
    }

    /// Adds the finding, if any, for two trees between which the parser chooses before the token at `place`.
    ///
    /// Returns whether like sentences would show nothing new. They may if the parser chose early, and was lucky.
    fn add(&mut self, looks: &[TokenId], trees: [Node; 2], place: usize) -> bool {
        let (grammar, form) = (self.grammar, &self.planned.form);
        let Some([taken, other]) = Reading::pair(trees) else { return false };
        self.has_two_trees = true;
        let (token, is_chosen_there) = (form.looks.token(looks[taken.place]), place == taken.place);
        let case = Case { grammar, form, taken: &taken, other: &other, token };
        let Some(cause) = case.judge() else { return is_chosen_there };
        let sentence = looks[..looks.len() - 1].to_vec();
        let finding = Finding { sentence, taken, other, cause };
        match self.findings.iter_mut().find(|earlier| finding.is_same_mistake(self.grammar, earlier)) {
            Some(earlier) if finding.is_clearer_than(earlier) => *earlier = finding,
            Some(_) => {}
            None => self.findings.push(finding),
        }
        true
    }
}
