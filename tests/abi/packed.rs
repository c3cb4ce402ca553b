use vimage_harness::*;

#[test]
fn contract() {
    contract::check_all(cases::packed::entries());
}
