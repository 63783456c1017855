fn main() {
    let _ = sprd::sprd! {
        V(1,0): 1
            2 +
    };
}
