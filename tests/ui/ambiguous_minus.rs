macro_rules! sum {
    ($a:tt, $b:tt) => {
        sprd::sprd! { V(0,0): 9 2 - $a -$b + + }
    };
}

fn main() {
    let _ = sum!(5, 3);
}
