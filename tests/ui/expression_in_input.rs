fn main() {
    let _ = sprd::sprd! {
        I(1,0): 3
    };
}
