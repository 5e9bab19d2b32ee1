//! The points that no other point beats in everything.

/// Whether each point is on the front. Lower is better on every axis.
pub(super) fn front<const N: usize>(points: &[[f64; N]]) -> Vec<bool> {
    let beats = |a: &[f64; N], b: &[f64; N]| a != b && a.iter().zip(b).all(|(a, b)| a <= b);
    let mut order: Vec<usize> = (0..points.len()).collect();
    let rank = |a: &[f64; N], b: &[f64; N]| {
        a.iter()
            .zip(b)
            .map(|(a, b)| a.total_cmp(b))
            .fold(std::cmp::Ordering::Equal, std::cmp::Ordering::then)
    };
    order.sort_by(|&a, &b| rank(&points[a], &points[b]));
    // In this order only an earlier point can beat a later one, so the front so far is enough.
    let (mut best, mut on_front) = (Vec::new(), vec![false; points.len()]);
    for index in order {
        let point = &points[index];
        on_front[index] = !best.iter().any(|other| beats(other, point));
        if on_front[index] && best.last() != Some(point) {
            best.push(*point);
        }
    }
    on_front
}

#[test]
fn only_a_point_that_is_nowhere_better_is_off_the_front() {
    let points = [[1.0, 5.0], [5.0, 1.0], [3.0, 3.0], [3.0, 3.0], [3.0, 4.0], [6.0, 6.0]];
    assert_eq!(front(&points), [true, true, true, true, false, false]);
}
