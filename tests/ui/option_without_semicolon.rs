fn main() {
    let _ = sprd::sprd! {
        style = reference
        V(1,0): 3
    };
}
