// The end of a program that holds emitted lexers. A line of its input is a lexer's index, the places to scan and a
// text in hexadecimal code points, with `;` between them. For each line it prints the tokens at those places.

type Scanner = fn(&str, usize) -> Option<usize>;

struct Subject {
    scan: fn(&str, usize, &mut rt::ScanState) -> rt::Token,
    own_scanners: Option<OwnScanners>,
}

struct OwnScanners {
    is_blank: fn(u8) -> bool,
    may_skip: fn(u8) -> bool,
    skip: fn(&str, usize) -> usize,
    /// From kind 1.
    tokens: &'static [Scanner],
}

fn main() {
    for line in std::io::stdin().lines().map(Result::unwrap) {
        let fields: Vec<&str> = line.split(';').collect();
        let subject = &SUBJECTS[fields[0].parse::<usize>().unwrap()];
        let characters = fields[2].split_whitespace().map(|hex| char::from_u32(u32::from_str_radix(hex, 16).unwrap()));
        let input: String = characters.map(Option::unwrap).collect();
        let mut state = rt::ScanState::default();
        let scan = |place: &str| {
            let at = place.parse().unwrap();
            let token = (subject.scan)(&input, at, &mut state);
            if let Some(OwnScanners { is_blank, may_skip, skip, tokens }) = subject.own_scanners {
                assert_eq!(skip(&input, at), token.start, "{line}");
                assert!(token.start == at || may_skip(input.as_bytes()[at]), "{line}");
                if input.as_bytes().get(at).is_some_and(|&byte| is_blank(byte)) {
                    assert_eq!(skip(&input, at + 1), token.start, "{line}");
                }
                for (kind, scanner) in (1..).zip(tokens) {
                    assert_eq!(scanner(&input, token.start), (kind == token.kind).then_some(token.end), "{line}");
                }
            }
            token
        };
        println!("{:?}", fields[1].split_whitespace().map(scan).collect::<Vec<_>>());
    }
}
