fn main() {
    let _ = sprd::sprd! {
        V(0.5,0): 3
    };
}
