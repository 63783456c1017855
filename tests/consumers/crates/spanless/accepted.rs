//! Cells with one reading give the same grid whatever their spans are.

fn lines(program: sprd::Program) -> Vec<String> {
    program.instance().unwrap().cells().map(|cell| cell.to_string()).collect()
}

macro_rules! check {
    ($($cells:tt)*) => {
        let expected = lines(sprd::sprd! { $($cells)* });
        assert_eq!(lines(respan::at_call_site! { $($cells)* }), expected);
        assert_eq!(lines(respan::reparsed! { $($cells)* }), expected);
        assert_eq!(lines(respan::at_first_use! { $($cells)* }), expected);
        assert_eq!(lines(respan::shifted! { $($cells)* }), expected);
    };
}

fn main() {
    check! {
        I(0,1)
        S(0,2): (0,0) <= (0,1) $
    }
    check! {
        style = reference;
        V(-1,-1): -10
        V(1,0): 20 5 - 10 +   // subtracts
        V(2,0): 20 5 -10 + +  // a sign
        V(3,0): 20 5 - -10 -
        /// Operators that would join into other tokens.
        V(4,0): 1 1 2 < = 8 4 / / @ x T
        V(5,0): 1 2 3 = = "V(6,0): 1 // text" # *
        F(6,0): (-1,0) <= "I(0,0)"
    }
    println!("ok");
}
