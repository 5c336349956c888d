//! The pulling triangulation of a cone, as disjoint half-open simplicial cones.

mod face;
mod simplex;

use super::Cone;
use crate::control::{Jobs, Shard, Tab, Tree, sample_tree};
use crate::exact::{Halt, Int, Integer, Matrix, Random, dot, widen};
use crate::hull::lists::BeneathBeyond;
use crate::lattice::{hermite, lll};
use crate::simd::Instructions;
use crate::store::{Input, Stored, digest, input_fields};
use crate::{Control, Error};
use face::{Face, Node};
use simplex::{Generators, Inverse, Inverses, Widths};
pub(crate) use simplex::{LARGE_DETERMINANT, Simplex, Visitor, listable};

/// The most nanoseconds that go into finding rays only to make an estimate.
pub(crate) const RAYS_TIME: f64 = 5e9;
/// An estimate is not worth the memory for more entries of rays than this.
const ESTIMATED_ENTRIES: usize = 1 << 24;
/// With this many rays for each facet, each ray is taken to bring a simplex for each dimension.
const CROWDED: usize = 64;

/// The nanoseconds that a face with this many facets takes to be split off and to be split.
fn face_time(facets: usize) -> f64 {
    600.0 + 40.0 * facets as f64
}

fn simplex_time(dimension: usize) -> f64 {
    100.0 + 3.0 * dimension.pow(2) as f64
}

/// The estimated size of a triangulation.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Size {
    pub faces: f64,
    pub simplices: f64,
    /// The sum of the determinants, each as the caller weighs it.
    pub points: f64,
    /// The nanoseconds of a walk on one core, without what its visitor does.
    pub time: f64,
}

pub(crate) struct Triangulation {
    /// The extreme rays in the cone's coordinates, in the order in which they are pulled.
    pub rays: Matrix,
    pub degrees: Vec<Integer>,
    /// The rays in terms of a basis of the lattice.
    coefficients: Matrix,
    /// The faces to triangulate, each under its apexes: the whole cone, or some pyramids in it.
    pieces: Vec<Face>,
    /// Whether the simplices leave out part of the cone, so that their open facets mean nothing.
    pub is_partial: bool,
}
input_fields!(for Triangulation { rays, degrees, coefficients, pieces, is_partial });

/// One shard's share of a sum over the simplices.
struct Fold<'a> {
    triangulation: &'a Triangulation,
    shard: Shard,
}
input_fields!(for Fold<'_> { triangulation, shard });

impl Triangulation {
    /// The cone must not be the zero cone.
    pub fn new(cone: &Cone, control: &Control) -> Result<Self, Error> {
        // Pulling small rays first keeps determinants low.
        let mut rays: Vec<Vec<Integer>> = cone.rays(control)?.rows().collect();
        rays.sort_by_cached_key(|ray| ray.iter().cloned().sum::<Integer>());
        let mut coefficients =
            Matrix::from_rows(cone.dimension(), rays.iter().map(|ray| cone.coefficients(ray)));
        let degrees = coefficients.rows().map(|ray| dot(ray, cone.grading())).collect();
        if Integer::largest_bits(coefficients.entries()) > 12 {
            let mut columns = coefficients.transposed();
            lll::reduce(&mut columns, rays.len(), control)?;
            coefficients = columns.transposed();
        }
        let rays = Matrix::from_rows(cone.coordinates(), rays);
        let pieces = vec![Face::whole(&rays)];
        Ok(Self { pieces, rays, degrees, coefficients, is_partial: false })
    }

    /// Another triangulation: the rays are pulled, or placed, in a random order.
    pub fn shuffled(self) -> Self {
        let order = Random::new(1).order(self.rays.height());
        let (rays, coefficients) =
            (self.rays.select_rows(&order), self.coefficients.select_rows(&order));
        let degrees = order.iter().map(|&ray| self.degrees[ray].clone()).collect();
        Self { pieces: vec![Face::whole(&rays)], rays, degrees, coefficients, is_partial: false }
    }

    /// Keeps only as much as can hold an irreducible point other than a ray. The rays are placed
    /// one after another, and a pyramid of lattice height 1 adds no such point to its base (Bruns,
    /// Hemmecke, Ichim, Köppe and Söger).
    pub fn partial(mut self, control: &Control) -> Result<Self, Error> {
        let (forms, order) = (&self.coefficients, Vec::from_iter(0..self.rays.height()));
        let placing = BeneathBeyond { forms, order, keeps_pyramids: true, control };
        let pyramids = placing.run()?.pyramids.into_iter();
        let faces = pyramids.map(|p| Face { apexes: vec![p.apex], rays: p.base, facets: p.ridges });
        (self.pieces, self.is_partial) = (faces.collect(), true);
        Ok(self)
    }

    fn dimension(&self) -> usize {
        self.coefficients.width()
    }

    fn roots(&self) -> impl Iterator<Item = Node> {
        self.pieces.iter().cloned().map(Node::Face)
    }

    /// The size of a cone's triangulation, unless finding the rays takes over `rays_time`
    /// nanoseconds, or the walk over `limit`.
    pub fn size_within(
        cone: &Cone,
        limit: f64,
        rays_time: f64,
        weigh: &dyn Fn(f64) -> f64,
        control: &Control,
    ) -> Result<Option<Size>, Error> {
        let Some(rays) = cone.rays_within(rays_time.min(RAYS_TIME), control)? else {
            return Ok(None);
        };
        let (dimension, per_face) = (cone.dimension(), face_time(cone.dimension()));
        let mut per_ray = face_time(cone.coordinates()) / 2.0 + 20.0 * dimension.pow(2) as f64;
        if rays.height() > CROWDED * cone.coordinates() {
            per_ray += dimension as f64 * (per_face + simplex_time(dimension));
        }
        if rays.height() as f64 * per_ray > limit / 2.0
            || rays.height() * rays.width() > ESTIMATED_ENTRIES
        {
            return Ok(None);
        }
        let size = Self::new(cone, control)?.estimate(limit / per_face, weigh, control)?;
        Ok((size.time < limit).then_some(size))
    }

    /// Samples the triangulation, and gives up once it has more than `enough` faces.
    pub fn estimate(
        &self,
        enough: f64,
        weigh: &dyn Fn(f64) -> f64,
        control: &Control,
    ) -> Result<Size, Error> {
        widen!(T in i64 => Generators::<T>::of(&self.rays, &self.coefficients).and_then(|Generators { coefficients, interior }| {
            let (mut inverse, mut size) = (Inverse::new(&interior), Size::default());
            size.faces = sample_tree(Node::Root, 6, enough, |node, weight, faces| {
                control.check()?;
                let Node::Face(face) = node else {
                    faces.extend(self.roots());
                    return Ok(());
                };
                size.time += weight * face_time(face.facets.height());
                let mut simplices = Vec::new();
                face.split(interior.len(), faces, &mut simplices, control.instructions);
                if let Some(last) = simplices.rchunks_exact(interior.len()).next() {
                    let count = weight * (simplices.len() / last.len()) as f64;
                    inverse.move_to(last, &coefficients)?;
                    size.simplices += count;
                    size.points += count * weigh(inverse.determinant.widen().approximate());
                }
                Ok::<(), Halt>(())
            })?;
            size.time += size.simplices * simplex_time(interior.len());
            if size.faces > enough {
                size.time = f64::INFINITY;
            }
            Ok(size)
        }))
    }

    /// Hands every simplex of a shard to one of the threads' visitors, and gathers those into a sum.
    /// With a checkpoint that happens many times, and the sum is kept under `name`, which must tell
    /// all that the visitors depend on besides the triangulation.
    pub fn fold<V: Visitor, S: Stored>(
        &self,
        (name, shard): (String, Shard),
        start: S,
        new_visitor: impl Fn() -> V + Sync,
        gather: impl Fn(&mut S, Vec<V>),
        control: &Control,
    ) -> Result<S, Error> {
        let (tree, widths) = (&Faces(self, control.instructions), Widths::default());
        let start = || {
            let faces = self.estimate(f64::MAX, &|points| points, control)?.faces;
            let rank = |node: &Node| match node {
                Node::Face(face) => face.rays.len() as u64,
                Node::Root => u64::MAX,
            };
            let jobs = Jobs::by_rank(tree, rank, faces, shard, control);
            Ok((jobs.map_err(Halt::without_overflow)?, start))
        };
        let advance = |(jobs, sum): &mut (Jobs, S), _| {
            let visit = |(inverses, visitor, tab): &mut (Inverses, V, Tab<'_>),
                         node,
                         faces: &mut Vec<Node>| {
                let Node::Face(face) = node else {
                    faces.extend(self.roots());
                    return Ok(());
                };
                let (dimension, mut simplices) = (self.dimension(), Vec::new());
                tab.spend(face_time(face.facets.height()))?;
                face.split(dimension, faces, &mut simplices, control.instructions);
                tab.spend((simplices.len() / dimension) as f64 * simplex_time(dimension))?;
                Ok(inverses.show(
                    &simplices,
                    (&self.rays, &self.coefficients, &widths),
                    visitor,
                    control,
                )?)
            };
            let new_state = || (Inverses::default(), new_visitor(), control.tab());
            let gather =
                |states: Vec<(_, V, _)>| gather(sum, states.into_iter().map(|s| s.1).collect());
            jobs.advance((tree, "faces"), new_state, visit, gather, control)
                .map_err(Halt::without_overflow)?;
            Ok(!jobs.is_empty())
        };
        let slot = control.slot(|| Fold { triangulation: self, shard }.key(&name)).or_version_1(
            || digest!(&name, &self.rays, &self.degrees, &self.is_partial, &shard),
            || self.has_only_one_lattice(control),
        )?;
        Ok(slot.run(start, advance)?.1)
    }

    /// Whether the rays generate all integer points of their span, so that every cone with these
    /// rays has the same lattice. That is so if the maximal minors of their matrix are coprime.
    fn has_only_one_lattice(&self, control: &Control) -> Result<bool, Error> {
        let mut basis = self.rays.clone();
        let rank = hermite::reduce(&mut basis, 0..self.rays.width(), control)?.len();
        basis.truncate(rank);
        let mut columns = basis.transposed();
        let pivots = hermite::reduce(&mut columns, 0..rank, control)?;
        Ok(pivots.iter().zip(columns.rows()).all(|(&j, row)| row[j].is_one()))
    }
}

struct Faces<'a>(&'a Triangulation, Instructions);

impl Tree for Faces<'_> {
    type Node = Node;

    fn root(&self) -> Result<Node, Halt> {
        Ok(Node::Root)
    }

    fn children(&self, node: Node) -> Result<Vec<Node>, Halt> {
        let (Node::Face(face), mut faces) = (node, Vec::new()) else {
            return Ok(self.0.roots().collect());
        };
        face.split(self.0.coefficients.width(), &mut faces, &mut Vec::new(), self.1);
        Ok(faces)
    }
}
