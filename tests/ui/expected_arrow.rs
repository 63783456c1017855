fn main() {
    let _ = sprd::sprd! {
        S(1,1): (1,0) // nothing to store
        V(1,0): 3
    };
}
