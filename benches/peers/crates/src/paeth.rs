use crate::Buffer;

#[unsafe(no_mangle)]
pub unsafe extern "C" fn png_crate_paeth(image: &Buffer) {
    let mut above: &[u8] = &[];
    for row in unsafe { image.bytes() }.chunks_mut(image.row_bytes) {
        png::benchable_apis::unfilter(png::Filter::Paeth, image.pixel_bytes as u8, above, row);
        above = row;
    }
}
