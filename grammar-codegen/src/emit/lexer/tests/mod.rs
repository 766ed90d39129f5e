//! Emitted lexers, compiled by rustc and held against the engine of the `regex` crate.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::emit_named;
use crate::ids::{Id, IdVec};
use crate::lexer::Lexer;
use crate::lexer::tests::random::{Oracle, random_input, random_lexicon, seeds};
use crate::lexer::tests::{Declarations, lexicon};

#[test]
fn random_lexers_split_text_as_the_regex_crate_does() {
    for seed in seeds(1) {
        let mut rng = Rng::with_seed(seed);
        let lexicons = std::iter::repeat_with(|| random_lexicon(&mut rng));
        let subjects = lexicons.filter_map(|lexicon| Some((lexicon.build().ok()?, lexicon)));
        // Larger ones would mostly time rustc.
        check(subjects.filter(|(lexer, _)| lexer.dfa.states.len() < 150).take(40).collect(), &mut rng);
    }
}

#[test]
fn so_do_lexers_of_each_special_shape() {
    let word = |number: usize| format!("{number:b}").replace('0', "a").replace('1', "b");
    let many_words = (2..600).map(word).collect::<Vec<_>>().join(" ");
    let lexicons = [
        lexicon(),
        lexicon().skip(r"\s+"),
        // A cycle with two ways in, a deep nest, and more states than are compiled.
        lexicon().token("T", "(a(bc)*|b(cb)*|[ab]c?(bc)+)A").literals("c"),
        lexicon().token("T", "([ab]é?){1,60}c").literals("a"),
        lexicon().token("T", "[ab]*a[ab]{10}").skip(" "),
        // More keywords than the hash table takes, and long ones that share their first word.
        lexicon().token("NAME", "[a-c]+").skip(" ").literals(&many_words),
        lexicon().ignore_case().token("NAME", r"\w+").literals("aa aé aaaabbbb aaaabbbba aaaabbbbc aaaabbbbéa"),
        lexicon().ignore_case().literals("ab→c abca\nb"),
        lexicon().token("STRING", "c([^c\0-\x1Fb]|b.)*c").skip(r"\s+").skip("a[^\n]*"),
    ];
    let subjects = lexicons.into_iter().map(|lexicon| (lexicon.build().unwrap(), lexicon)).collect();
    check(subjects, &mut Rng::with_seed(0));
}

fn check(subjects: Vec<(Lexer, Declarations)>, rng: &mut Rng) {
    let (mut requests, mut cases) = (String::new(), Vec::new());
    for (index, (lexer, lexicon)) in subjects.iter().enumerate() {
        let (tables, oracle) = (lexer.tables().unwrap(), Oracle::new(lexicon));
        for _ in 0..10 {
            let (input, places) = random_input(lexicon, &tables, rng);
            let numbers: String = places.iter().map(|place| format!("{place} ")).collect();
            let code_points: String = input.chars().map(|character| format!("{:x} ", u32::from(character))).collect();
            requests += &format!("{index};{numbers};{code_points}\n");
            let tokens: Vec<_> = places.iter().map(|&at| oracle.scan(&input, at)).collect();
            cases.push((format!("{tokens:?}"), lexicon, input, places));
        }
    }
    let answers = run(&program(&subjects), &requests);
    assert_eq!(answers.lines().count(), cases.len());
    for (answer, (expected, lexicon, input, places)) in answers.lines().zip(cases) {
        assert_eq!(answer, expected, "{lexicon:?} on {input:?} at {places:?}");
    }
}

fn program(subjects: &[(Lexer, Declarations)]) -> String {
    let (modules, entries): (Vec<TokenStream>, Vec<TokenStream>) = subjects.iter().enumerate().map(subject).unzip();
    let runtime = Path::new(env!("CARGO_MANIFEST_DIR")).join("../grammar-engine/src");
    let [lexer, token] = ["lexer/mod.rs", "token.rs"].map(|file| runtime.join(file).display().to_string());
    let start = quote! {
        #![allow(dead_code, unused_imports)]
        extern crate alloc;
        #[path = #lexer] mod lexer;
        #[path = #token] mod token;
        mod rt { pub use crate::{lexer::*, token::*}; }
        #(#modules)*
        static SUBJECTS: &[Subject] = &[#(#entries),*];
    };
    format!("{start}\n{}", include_str!("driver.rs"))
}

/// A lexer's module, and its entry in the driver's list.
fn subject((index, (lexer, lexicon)): (usize, &(Lexer, Declarations))) -> (TokenStream, TokenStream) {
    let names: IdVec<_, _> = lexicon.names().ids().map(|token| format_ident!("scan_{}", token.index())).collect();
    let (module, items, scanners) = (format_ident!("lexer_{index}"), emit_named(lexer, &names), names.iter().skip(1));
    let own_scanners = match lexer.first_bytes() {
        Some(_) => {
            quote!(Some(OwnScanners { is_blank: #module::is_blank, may_skip: #module::may_skip, skip: #module::skip, tokens: &[#(#module::#scanners),*] }))
        }
        None => quote!(None),
    };
    let entry = quote!(Subject { scan: <#module::Lexer as rt::Lexer>::scan, own_scanners: #own_scanners });
    (quote!(mod #module { #items }), entry)
}

fn run(program: &str, requests: &str) -> String {
    let directory = tempfile::tempdir().unwrap();
    let [source, binary, input] = ["lexers.rs", "lexers.exe", "input"].map(|name| directory.path().join(name));
    fs::write(&source, program).unwrap();
    fs::write(&input, requests).unwrap();
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    output_of(rustc.args(["--edition=2024", "--deny=warnings", "--error-format=short", "-o"]).arg(&binary).arg(source));
    output_of(Command::new(binary).stdin(File::open(input).unwrap()))
}

fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
