grammar_runtime::grammar! {
    #[elimination(paull)]
    mod g {
        pub r0 = r1 "a" | r1 "b" | r7 "c" | "x";
        pub r1 = r2 "a" | r2 "b" | r8 "c" | "x";
        pub r2 = r3 "a" | r3 "b" | r9 "c" | "x";
        pub r3 = r4 "a" | r4 "b" | r10 "c" | "x";
        pub r4 = r5 "a" | r5 "b" | r11 "c" | "x";
        pub r5 = r6 "a" | r6 "b" | r12 "c" | "x";
        pub r6 = r7 "a" | r7 "b" | r13 "c" | "x";
        pub r7 = r8 "a" | r8 "b" | r14 "c" | "x";
        pub r8 = r9 "a" | r9 "b" | r15 "c" | "x";
        pub r9 = r10 "a" | r10 "b" | r16 "c" | "x";
        pub r10 = r11 "a" | r11 "b" | r17 "c" | "x";
        pub r11 = r12 "a" | r12 "b" | r18 "c" | "x";
        pub r12 = r13 "a" | r13 "b" | r19 "c" | "x";
        pub r13 = r14 "a" | r14 "b" | r0 "c" | "x";
        pub r14 = r15 "a" | r15 "b" | r1 "c" | "x";
        pub r15 = r16 "a" | r16 "b" | r2 "c" | "x";
        pub r16 = r17 "a" | r17 "b" | r3 "c" | "x";
        pub r17 = r18 "a" | r18 "b" | r4 "c" | "x";
        pub r18 = r19 "a" | r19 "b" | r5 "c" | "x";
        pub r19 = r0 "a" | r0 "b" | r6 "c" | "x";
    }
}

fn main() {}
