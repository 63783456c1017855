//! What `.ci/install` builds against an installed `sprd`.

static CAT: sprd::Program = sprd::include_sprd!("cat.sprd");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let double = sprd::sprd! {
        I(0,1)
        S(0,2): (0,0) <= (0,1) $ 0 C 2 *
    };
    assert_eq!(double.run_with_input("21\n")?, "42");
    assert_eq!(CAT.run_with_input("a\nb\n")?, "a\nb\n");
    let total = sprd::ecosl! { conout(sum(column("n"))); };
    assert_eq!(total.run_with_csv("n\n1\n2\n")?, "3\n");
    Ok(())
}
