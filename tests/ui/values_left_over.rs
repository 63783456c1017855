fn main() {
    let _ = sprd::sprd! {
        V(1,0): 20 5 -10 +
    };
}
