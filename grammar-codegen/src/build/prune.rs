//! Takes what nothing uses out of the parser's module.
//!
//! The emitters write a constant for each token, an alias for each rule and so on, without asking who needs it. rustc
//! passes over those in a macro's expansion. In a file it reports them, and the crate may forbid an `allow`.

use std::collections::HashSet;

use proc_macro2::{Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Expr, File, Item, Stmt, UseTree};

use crate::syntax::{is_sign, is_word};

type Names = HashSet<String>;

/// It goes by names alone, so an item stays if another of its name is used.
pub fn prune(file: &mut File) {
    let [Item::Mod(module)] = &mut file.items[..] else { return };
    let Some((_, items)) = &mut module.content else { return };
    let mut used = Names::new();
    let mut parser = None;
    for item in items {
        match item {
            Item::Mod(inner) => {
                if inner.ident == "__parser" {
                    parser = inner.content.as_mut().map(|(_, items)| items);
                }
            }
            entry => add_mentions(entry.to_token_stream(), &mut used),
        }
    }
    let Some(parser) = parser else { return };
    let mut waiting = Vec::new();
    gather(parser, &mut waiting);
    loop {
        let is_needed = |item: &mut &Item| name_of(item).is_none_or(|name| used.contains(&name));
        let needed = Vec::from_iter(waiting.extract_if(.., is_needed));
        if needed.is_empty() {
            break;
        }
        for item in needed {
            add_mentions(item.to_token_stream(), &mut used);
        }
    }
    remove_items(parser, &used);
    remove_imports(parser);
}

/// The name of an item that can be removed.
fn name_of(item: &Item) -> Option<String> {
    let name = match item {
        Item::Const(item) if item.ident != "_" => &item.ident,
        Item::Enum(item) => &item.ident,
        Item::Fn(item) => &item.sig.ident,
        Item::Static(item) => &item.ident,
        Item::Struct(item) => &item.ident,
        Item::Type(item) => &item.ident,
        _ => return None,
    };
    Some(name.to_string())
}

/// Adds the items to `all`, with those of a module in its place.
fn gather<'a>(items: &'a [Item], all: &mut Vec<&'a Item>) {
    for item in items {
        match item {
            Item::Mod(module) => gather(module.content.as_ref().map_or(&[], |(_, items)| items), all),
            item => all.push(item),
        }
    }
}

fn remove_items(items: &mut Vec<Item>, used: &Names) {
    items.retain(|item| name_of(item).is_none_or(|name| used.contains(&name)));
    for item in items {
        if let Item::Mod(module) = item
            && let Some((_, items)) = &mut module.content
        {
            remove_items(items, used);
        }
    }
}

fn remove_imports(items: &mut Vec<Item>) {
    let mut used = Names::new();
    for item in items.iter_mut() {
        match item {
            Item::Use(_) => continue,
            Item::Mod(module) => module.content.iter_mut().for_each(|(_, items)| remove_imports(items)),
            Item::Static(item) => remove_local_imports(&mut item.expr),
            _ => {}
        }
        add_mentions(item.to_token_stream(), &mut used);
    }
    // One import can start from another, as `use rt::Step` does.
    for item in items.iter() {
        if let Item::Use(import) = item
            && let UseTree::Path(path) = &import.tree
        {
            used.insert(path.ident.to_string());
        }
    }
    items.retain_mut(|item| keep_import(item, &used));
}

/// The tables are a block that starts with its own imports.
fn remove_local_imports(value: &mut Expr) {
    let Expr::Block(value) = value else { return };
    let mut used = Names::new();
    for statement in &value.block.stmts {
        if !matches!(statement, Stmt::Item(Item::Use(_))) {
            add_mentions(statement.to_token_stream(), &mut used);
        }
    }
    value.block.stmts.retain_mut(|statement| match statement {
        Stmt::Item(item) => keep_import(item, &used),
        _ => true,
    });
}

/// Cuts a `use` down to the names that are used, and says whether anything is left of the item.
fn keep_import(item: &mut Item, used: &Names) -> bool {
    match item {
        Item::Use(import) => keep_tree(&mut import.tree, used),
        _ => true,
    }
}

fn keep_tree(tree: &mut UseTree, used: &Names) -> bool {
    match tree {
        UseTree::Path(path) => keep_tree(&mut path.tree, used),
        UseTree::Name(name) => name.ident == "self" || used.contains(&name.ident.to_string()),
        UseTree::Rename(rename) => rename.rename == "_" || used.contains(&rename.rename.to_string()),
        UseTree::Glob(_) => true,
        UseTree::Group(group) => {
            let mut trees = Vec::from_iter(std::mem::take(&mut group.items));
            trees.retain_mut(|tree| keep_tree(tree, used));
            group.items.extend(trees);
            !group.items.is_empty()
        }
    }
}

/// Adds the names in `code` that may refer to an item, which those of methods and fields do not.
fn add_mentions(code: TokenStream, names: &mut Names) {
    let tokens = Vec::from_iter(code);
    for (at, token) in tokens.iter().enumerate() {
        let before = |back: usize| at.checked_sub(back).map(|at| &tokens[at]);
        let follows_joint_sign = matches!(before(2), Some(TokenTree::Punct(sign)) if sign.spacing() == Spacing::Joint);
        let is_member = is_sign(before(1), '.') && !follows_joint_sign;
        match token {
            TokenTree::Group(group) => add_mentions(group.stream(), names),
            TokenTree::Ident(name) if !is_member && !is_word(before(1), "fn") => drop(names.insert(name.to_string())),
            _ => {}
        }
    }
}
