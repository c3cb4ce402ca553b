use std::ptr::null_mut;
use vimage::*;
use vimage_harness::*;

fn init(height: usize, width: usize, bits: u32, flags: u32) -> (isize, vImage_Buffer) {
    let mut buffer = vImage_Buffer { data: 7 as _, height: 7, width: 7, rowBytes: 7 };
    (unsafe { vImageBuffer_Init(&mut buffer, height, width, bits, flags) }, buffer)
}

#[test]
fn rows_are_padded_and_hold_their_bits() {
    for (width, bits, row_bytes) in [(10, 8, 16), (129, 1, 32), (1920, 32, 7680), (100, 24, 320), (0, 8, 0)] {
        let (alignment, buffer) = init(5, width, bits, kvImageNoAllocate as u32);
        assert_eq!((alignment, buffer.data), (64, null_mut()));
        assert_eq!((buffer.height, buffer.width, buffer.rowBytes), (5, width, row_bytes));
    }
}

#[test]
fn refusals_leave_the_struct_alone() {
    let memory = kvImageMemoryAllocationError as isize;
    for (height, width, bits, flags, code) in [
        (usize::MAX, 2, 8, 0, memory),
        (2, usize::MAX, 8, kvImageNoAllocate as u32, memory),
        (1 << 30, 1 << 30, 8, 0, memory),
        (2, 2, 8, kvImageEdgeExtend as u32, kvImageUnknownFlagsBit as isize),
    ] {
        let (returned, buffer) = init(height, width, bits, flags);
        assert_eq!((returned, buffer.data as usize, buffer.rowBytes), (code, 7, 7));
    }
    assert_eq!(unsafe { vImageBuffer_Init(null_mut(), 1, 1, 8, 0) }, kvImageNullPointerArgument as isize);
}
