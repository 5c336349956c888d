//! The Hilbert basis from a Groebner basis (Sturmfels, "Algorithms in invariant theory", 1.4.5).

use crate::exact::{Matrix, Table};
use crate::toric::{Generation, LatticeIdeal};
use crate::{Control, Error};

/// The irreducible non-negative points of a lattice.
///
/// For a lattice Au = 0, the kernel of the map that takes x_j to y_j t^(column j of A) and keeps y
/// is the ideal of the vectors (u, -u). When x is eliminated before y, the points are the u for which
/// x^u - y^u is in its reduced Groebner basis.
pub(super) fn basis(lattice: &Matrix, control: &Control) -> Result<Table, Error> {
    let width = lattice.width();
    let doubled = lattice.beside(&Matrix::from_fn(lattice.height(), width, |i, j| -&lattice[i][j]));
    let ideal = LatticeIdeal::new(&doubled, &vec![false; 2 * width], control)?;
    let degree_in_x = Matrix::from_fn(1, 2 * width, |_, j| u32::from(j < width).into());
    let binomials =
        ideal.groebner(&ideal.order(&degree_in_x, control)?, Generation::Lifting, control)?;
    let mut points = binomials.widen().select_columns(0..width);
    points.retain(|point| !point.iter().any(|entry| entry.is_negative()));
    Ok(points.into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::cone::System;
    use crate::cone::oracle::Sample;

    /// The thesis's example, with the equations x - y = 0 and -2x + 2y = 0.
    #[test]
    fn the_diagonal_has_the_basis_of_appendix_b() {
        let control = Control::unlimited();
        let system = System {
            equations: Matrix::from_rows(2, [[1, -1], [-2, 2]]).widen(),
            inequalities: Matrix::identity(2),
            grading: vec![1.into(), 0.into()],
        };
        let lattice = system.span(&control).unwrap().points();
        assert_eq!(basis(&lattice, &control).unwrap(), Matrix::from_rows(2, [[1, 1]]).into());
    }

    #[test]
    fn it_agrees_with_the_chosen_method() {
        let (control, mut compared) = (Control::unlimited(), 0);
        for seed in 0..150 {
            let cone = Sample::new(seed).cone();
            let expected = crate::basis::basis(&cone, &Options::default(), &control).unwrap();
            if cone.coordinates() <= 6 && expected.height() <= 30 {
                let found = basis(cone.lattice(), &control).unwrap();
                assert_eq!(found.sorted(), expected.sorted(), "seed {seed}");
                compared += 1;
            }
        }
        assert!(compared > 50, "only {compared} cones");
    }
}
