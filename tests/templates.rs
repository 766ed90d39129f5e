//! Rules with parameters.

use grammar_runtime::grammar;

grammar! {
    mod g {
        skip " ";
        token NUM = r"[0-9]+";
        token NAME = r"[a-z]+";

        num -> i64 = n:NUM { n.parse()? };
        word = NAME "!";

        list<X, S> -> Vec<X> = mut v:list<X, S> S x:X { v.push(x); v } | x:X { vec![x] };
        parenthesised<X> -> X = "(" X ")";
        pair<A, B> -> (A, B) = A B;
        difference<X> -> X = l:difference<X> "-" r:X { l - r } | X;
        alternating<A, B> -> usize = A n:alternating<B, A> { n + 1 } | { 0 };
        shadowing<num> -> Option<num> = num?;
        twice<X> = X X;

        pub table -> Vec<Vec<i64>> = list<parenthesised<list<num, ",">>, ";">;
        pub literals -> (&'input str, &'input str) = pair<"<", word>;
        pub compounds -> (Option<i64>, Vec<(&'input str, i64)>) = pair<num?, (NAME "=" num)*>;
        pub empty_argument -> (Vec<i64>, ()) = pair<list<num, ()>, ()>;
        pub nested_difference -> i64 = difference<(num | parenthesised<nested_difference>)>;
        pub zigzag -> usize = alternating<"<", ">">;
        pub shadowed -> Option<&'input str> = shadowing<NAME>;
        pub text -> &'input str = twice<num>;
        pub outline = list<twice<NUM>, ",">;
    }
}

#[test]
fn templates_nest() {
    assert_eq!(g::table("(1, 2); (3)"), Ok(vec![vec![1, 2], vec![3]]));
}

#[test]
fn any_item_is_an_argument() {
    assert_eq!(g::literals("< a !"), Ok(("<", "a !")));
    assert_eq!(g::compounds("1 a = 2 b = 3"), Ok((Some(1), vec![("a", 2), ("b", 3)])));
    assert_eq!(g::empty_argument("1 2"), Ok((vec![1, 2], ())));
}

#[test]
fn a_left_recursive_template_groups_to_the_left() {
    assert_eq!(g::nested_difference("10 - 3 - (2 - 1)"), Ok(6));
}

#[test]
fn arguments_may_change_places() {
    assert_eq!(g::zigzag("<><"), Ok(3));
    assert_eq!(g::zigzag("<<").unwrap_err().span(), 1..2);
}

#[test]
fn a_parameter_hides_a_rule() {
    assert_eq!(g::shadowed("a"), Ok(Some("a")));
}

#[test]
fn a_template_with_no_type_gives_its_text() {
    assert_eq!(g::text("1  2"), Ok("1  2"));
}

#[test]
fn an_instance_is_a_node_with_the_templates_name() {
    let tree = g::outline("1 2, 3 4").unwrap();
    assert_eq!(tree.to_string(), r#"(outline (list (list (twice "1" "2")) "," (twice "3" "4")))"#);
    assert_eq!(tree.children().next().unwrap().rule(), Some(g::Rule::list));
}

#[test]
fn a_parameter_leaves_an_associated_type_of_its_name_alone() {
    grammar_runtime::grammar! {
        mod g {
            pub letters -> Vec<&'input str> = all:stream<("a" | "b")> { all.collect() };
            stream<Item> -> Box<dyn Iterator<Item = Item> + 'input> = items:Item* { Box::new(items.into_iter()) };
        }
    }
    assert_eq!(g::letters("ab"), Ok(vec!["a", "b"]));
}
