//! A changed payload goes back into the form that it came in.

use super::{bit, every_form, mcs, payload, rbt};
use crate::bitstream::rewrite::Original;

#[test]
fn every_form_is_kept_to_the_byte() {
    let forms = |payload: &[u8]| {
        let reversed: Vec<u8> = payload.iter().map(|byte| byte.reverse_bits()).collect();
        let windows = format!("\u{FEFF}# née\r\n{}", rbt(payload).replace('\n', " \r\n"));
        let mut forms = every_form(payload)[..4].to_vec();
        forms.push([bit(payload), vec![0xFF; 9]].concat());
        forms.push(payload.chunks(4).flat_map(|word| word.iter().rev().copied()).collect());
        forms.push(mcs(&reversed).to_lowercase().into());
        forms.push(windows.encode_utf16().flat_map(u16::to_le_bytes).collect());
        forms.push(windows.into());
        forms
    };
    let old = payload(17_000);
    let mut new = old.clone();
    new[60..].iter_mut().step_by(97).for_each(|byte| *byte ^= 0x5B);
    for (index, (file, expected)) in forms(&old).into_iter().zip(forms(&new)).enumerate() {
        let rewritten = |file| Original::new(file).unwrap().0.with_payload(&new).unwrap();
        let zipped = super::parse(&rewritten(super::gzip(&file))).unwrap();
        assert!(zipped.info().gzip && zipped.payload() == new, "form {index}");
        assert!(rewritten(file) == expected, "form {index}");
    }
}
