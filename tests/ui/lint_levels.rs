#![deny(warnings)]

grammar_runtime::grammar! {
    #[allow(ambiguous)]
    mod on_the_module {
        pub e = e "+" e | e "*" e | "n";
    }
}

grammar_runtime::grammar! {
    #[expect(deprecated)]
    mod expected {
        pub e = e "+" e | e "*" e | "n";
    }
}

grammar_runtime::grammar! {
    #[cfg_attr(not(any()), allow(ambiguous))]
    mod under_a_condition {
        pub e = e "+" e | e "*" e | "n";
    }
}

grammar_runtime::grammar! {
    mod on_items {
        #[allow(ambiguous, reason = "a comment ends the input")]
        skip r"\{.*\}";
        #[allow(deprecated)]
        token LETTER = r"[a-z]";
        token DIGIT = r"[0-9]";

        pub word = "a" LETTER;
        #[allow(unused_variables, ambiguous)]
        pub number -> u8 = "2" unused:DIGIT { 2 };
    }
}

grammar_runtime::grammar! {
    #[allow(ambiguous)]
    mod denied {
        #[deny(ambiguous)]
        skip r"\{.*\}";
        pub s = "s";
    }
}

fn main() {}
