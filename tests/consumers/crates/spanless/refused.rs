//! `9 2 - 5 -3 + *` and `9 2 -5 - 3 + *` are the same tokens, and both are expressions.

fn main() {
    respan::at_call_site! { V(0,0): 9 2 - 5 -3 + * };
    respan::reparsed! { V(0,0): 9 2 - 5 -3 + * };
    respan::shifted! { V(0,0): 9 2 - 5 -3 + * };
    // Each `-` and `5` has the span of the pair in the first line, where the two touch.
    respan::at_first_use! {
        V(1,0): -5
        V(0,0): 9 2 - 5 -3 + *
    };
}
