//! A file with the state of each engine that a question has run so far.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use super::{Digest, Envelope, Stored, draft, stored_fields};
use crate::Error;

/// In version 1 some keys left out part of the input.
const FORMAT: Envelope = Envelope { kind: "checkpoint", version: 2 };
/// The run goes on for at least this many times as long as the last save took.
const PAUSE_FACTOR: u32 = 4;

/// A question about a figure. Only the digest is compared.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Subject {
    pub words: String,
    pub digest: Digest,
}
stored_fields!(Subject { words, digest });

struct Contents {
    problem: Subject,
    /// By [key](super::Input::key).
    states: BTreeMap<Digest, Box<[u8]>>,
}
stored_fields!(Contents { problem, states });

/// The key of an empty state, which a checkpoint lacks if it was begun without the method `placing`.
fn placing_mark() -> Digest {
    Digest::of(b"placing")
}

/// Each checkpoint holds a clone.
static OPEN: LazyLock<Arc<()>> = LazyLock::new(Arc::default);

pub(crate) struct Checkpoint {
    _open: Arc<()>,
    path: PathBuf,
    pub every: Duration,
    contents: Contents,
    is_saved: bool,
    saved_at: Instant,
    pause: Duration,
}

impl Checkpoint {
    /// Whether this process may yet have one to save.
    #[cfg(feature = "cli")]
    pub fn any_is_open() -> bool {
        Arc::strong_count(&OPEN) > 1
    }

    /// Reads the file, or makes it. One that does not belong to the problem is left as it is.
    pub fn open(path: &Path, every: Duration, problem: Subject) -> Result<Self, Error> {
        let refusal = |cause: String| Error::input(format!("{} {cause}", path.display()));
        let found: Option<Contents> = match std::fs::metadata(path) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => None,
            Ok(entry) if !entry.is_file() => return Err(refusal("is not a plain file".into())),
            _ => {
                let bytes = std::fs::read(path).map_err(|cause| format!("cannot be read: {cause}"));
                Some(bytes.and_then(|bytes| FORMAT.open(&bytes)).map_err(refusal)?)
            }
        };
        if let Some(other) = found.as_ref().filter(|found| found.problem.digest != problem.digest) {
            let words = &other.problem.words;
            return Err(refusal(format!("is the checkpoint of another problem: {words}")));
        }
        let mut checkpoint = Self {
            _open: OPEN.clone(),
            path: draft::destination(path).unwrap_or_else(|_| path.to_owned()),
            every,
            is_saved: found.is_some(),
            contents: found.unwrap_or(Contents {
                problem,
                states: BTreeMap::from([(placing_mark(), [].into())]),
            }),
            saved_at: Instant::now(),
            pause: every,
        };
        checkpoint.save().map(|()| checkpoint)
    }

    pub fn is_due(&self) -> bool {
        self.is_stale(self.saved_at)
    }

    /// Whether a state of that moment is older than the interval between saves.
    pub fn is_stale(&self, noted_at: Instant) -> bool {
        noted_at.elapsed() >= self.pause
    }

    pub fn knows_placing(&self) -> bool {
        self.holds(placing_mark())
    }

    pub fn holds(&self, key: Digest) -> bool {
        self.contents.states.contains_key(&key)
    }

    pub fn state<S: Stored>(&self, key: Digest) -> Result<Option<S>, Error> {
        let damaged = || Error::input(format!("{} is a damaged checkpoint", self.path.display()));
        let bytes = self.contents.states.get(&key);
        bytes.map(|bytes| S::from_bytes(bytes).ok_or_else(damaged)).transpose()
    }

    /// Sets or removes a state. It reaches the file with the next save.
    pub fn set(&mut self, key: Digest, state: Option<Vec<u8>>) {
        self.is_saved &= self.contents.states.get(&key).map(Box::as_ref) == state.as_deref();
        match state {
            Some(bytes) => self.contents.states.insert(key, bytes.into()),
            None => self.contents.states.remove(&key),
        };
    }

    /// Replaces the file whole, or not at all.
    pub fn save(&mut self) -> Result<(), Error> {
        if self.is_saved {
            return Ok(());
        }
        let started = Instant::now();
        self.write().map_err(|cause| {
            let message = format!("cannot write the checkpoint {}: {cause}", self.path.display());
            let is_path =
                matches!(cause.kind(), io::ErrorKind::NotFound | io::ErrorKind::PermissionDenied);
            if is_path { Error::Input(message) } else { Error::Limit(message) }
        })?;
        self.pause = self.every.max(PAUSE_FACTOR * started.elapsed());
        (self.is_saved, self.saved_at) = (true, Instant::now());
        Ok(())
    }

    fn write(&self) -> io::Result<()> {
        let mut draft = draft::beside(&self.path)?;
        draft.write_all(&FORMAT.seal(&self.contents))?;
        draft::publish(draft, &self.path)
    }
}
