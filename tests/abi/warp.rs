use vimage_harness::cases::warp::*;
use vimage_harness::*;

#[test]
fn shear_contract() {
    contract::check_all(shear::entries());
}

#[test]
fn rotation_and_affine_contract() {
    contract::check_all(affine::entries());
}

#[test]
fn perspective_contract() {
    contract::check_all(perspective::entries());
}
