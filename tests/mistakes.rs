//! What rustc says about each kind of mistake in a macro call. `TRYBUILD=overwrite` records new messages.

#[test]
fn each_mistake_gives_its_error() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
