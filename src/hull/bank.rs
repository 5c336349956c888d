//! The faces whose cones have been solved. One face is met under many chains of rays.

use rustc_hash::FxHashMap;

use crate::control::Threshold;
use crate::exact::bit_set::set_of;
use crate::exact::{Integer, Table};
use crate::group::{Group, SetAction};
use crate::{Control, Error};

/// The nanoseconds that a ray from the bank costs its user.
const RAY_WORK: f64 = 1500.0;

/// A face is kept if it took this many times the work of listing its rays.
const WORTH: Threshold<f64> = Threshold::new("a face from the bank", 1.0, 0.0);

/// The rays of a cone, one from each orbit, in the values of its forms.
#[derive(Clone, Debug)]
pub(super) struct Orbits {
    pub group: Group,
    pub values: Table,
    pub sizes: Vec<Integer>,
}

impl Orbits {
    pub fn count(&self) -> Integer {
        self.sizes.iter().cloned().sum()
    }

    /// The whole orbits of some rays, each turned by `finish`.
    pub fn expand(
        (group, rays): (&Group, &Table),
        finish: impl Fn(Table) -> Result<Table, Error> + Sync,
        control: &Control,
    ) -> Result<Vec<Table>, Error> {
        let chunk = 2048_usize.div_ceil(group.order().to_usize().unwrap_or(usize::MAX));
        control.map_chunks(rays.height(), chunk, |range| {
            let orbit = |ray: usize| match rays {
                Table::Narrow(rays) => group.orbit_by_zeros(&rays[ray], control).map(Table::Narrow),
                Table::Wide(rays) => group.orbit_by_zeros(&rays[ray], control).map(Table::from),
            };
            finish(Table::stacked(rays.width(), range.map(orbit).collect::<Result<_, _>>()?))
        })
    }

    pub fn all(&self, control: &Control) -> Result<Table, Error> {
        let parts = Self::expand((&self.group, &self.values), Ok, control)?;
        Ok(Table::stacked(self.values.width(), parts))
    }
}

/// A face is known by the forms that are 0 on it, as they are numbered in the whole cone.
pub(super) struct Bank<'a> {
    group: &'a Group,
    action: &'a SetAction<'a>,
    solved: FxHashMap<Vec<u64>, (Vec<usize>, Orbits)>,
}

impl<'a> Bank<'a> {
    pub fn new(group: &'a Group, action: &'a SetAction<'a>) -> Self {
        Self { group, action, solved: FxHashMap::default() }
    }

    /// The number of forms of the whole cone.
    pub fn forms(&self) -> usize {
        self.group.degree()
    }

    fn key(&self, face: &[usize], control: &Control) -> Result<Vec<u64>, Error> {
        Ok(self.action.canonical(&set_of(self.group.degree(), face.iter().copied()), control)?.0)
    }

    /// Keeps the rays at a face, if to list them is less than the `work` that they took.
    pub fn deposit(
        &mut self,
        (face, rays): (&[usize], &Orbits),
        work: f64,
        control: &Control,
    ) -> Result<(), Error> {
        if WORTH.is_exceeded_by(work / (RAY_WORK * rays.count().approximate())) {
            self.solved.insert(self.key(face, control)?, (face.to_vec(), rays.clone()));
        }
        Ok(())
    }

    /// All rays at a face, if an image of it has been solved.
    pub fn withdraw(&self, face: &[usize], control: &Control) -> Result<Option<Table>, Error> {
        let Some((known, rays)) = self.solved.get(&self.key(face, control)?) else {
            return Ok(None);
        };
        let [from, to] = [face, known].map(|forms| {
            Vec::from_iter((0..self.group.degree()).map(|form| forms.binary_search(&form).is_ok()))
        });
        let map = self.group.transporter(&from, &to, control)?.expect("they have one key");
        control.spend(RAY_WORK / 3.0 * rays.count().approximate())?;
        let place = |&form: &usize| known.partition_point(|&other| other < map[form]);
        Ok(Some(rays.all(control)?.select_columns(face.iter().map(place))))
    }
}
