//! Each form warns with `warnings = on`, and only then.

#![deny(warnings)]

fn main() {
    let _ = sprd::sprd! {
        warnings = on;
        V(1,2): 3
        V(0,0): 1 (2,1) $ +
    };
    let _ = sprd::sprd!("V(0,0): 'a' 1 +", warnings = on);
    let _ = sprd::include_sprd!("sheet.sprd", style = reference, warnings = on);

    let _ = sprd::sprd! { V(0,0): 1 (2,1) $ + };
    let _ = sprd::sprd!("V(0,0): 'a' 1 +", warnings = off);
    let _ = sprd::include_sprd!("sheet.sprd");
}
