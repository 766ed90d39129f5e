// The end of a program that holds emitted lexers. A line of its input is a lexer's index, the places to scan and a
// text in hexadecimal code points, with `;` between them. For each line it prints the tokens at those places.

type Scanner = fn(&str, usize) -> Option<usize>;

struct Subject {
    scan: fn(&str, usize, &mut rt::ScanState) -> rt::Token,
    /// `skip`, and the scanners of the tokens from kind 1.
    own_scanners: Option<(fn(&str, usize) -> usize, &'static [Scanner])>,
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
            if let Some((skip, scanners)) = subject.own_scanners {
                assert_eq!(skip(&input, at), token.start, "{line}");
                for (kind, scanner) in (1..).zip(scanners) {
                    assert_eq!(scanner(&input, token.start), (kind == token.kind).then_some(token.end), "{line}");
                }
            }
            token
        };
        println!("{:?}", fields[1].split_whitespace().map(scan).collect::<Vec<_>>());
    }
}
