fn main() {
    let _ = sprd::sprd! {
        Value(1,0): 3
    };
}
