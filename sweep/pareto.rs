//! The points that no other point beats in everything.

/// Whether each point is on the front. Lower is better on every axis.
pub(super) fn front<const N: usize>(points: &[[f64; N]]) -> Vec<bool> {
    let beats = |a: &[f64; N], b: &[f64; N]| a != b && a.iter().zip(b).all(|(a, b)| a <= b);
    points.iter().map(|point| !points.iter().any(|other| beats(other, point))).collect()
}

#[test]
fn only_a_point_that_is_nowhere_better_is_off_the_front() {
    let points = [[1.0, 5.0], [5.0, 1.0], [3.0, 3.0], [3.0, 3.0], [3.0, 4.0], [6.0, 6.0]];
    assert_eq!(front(&points), [true, true, true, true, false, false]);
}
