#![deny(deprecated)]

fn main() {
    let _ = sprd::sprd! {
        V(1,0): 3
        V(1,0): 4
    };
}
