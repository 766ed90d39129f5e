grammar_runtime::grammar! {
    mod g {
        token OPEN = r"[a-";
        token EMPTY = r"a*";
        token START = r"^b";
        token AHEAD = r"c(?=d)";
        token LAZY = r"<.*?>";
        pub start = OPEN EMPTY START AHEAD LAZY;
    }
}

fn main() {}
