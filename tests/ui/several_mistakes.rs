fn main() {
    let _ = sprd::sprd! {
        V(1,0): 1 +
        V(2,0): 2
        V(3,0) 3
    };
}
