//! The colours of pictures.

/// A colour on white paper, and the one that stands for it on a dark page.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Ink {
    pub light: u32,
    pub dark: u32,
}

const fn ink(light: u32, dark: u32) -> Ink {
    Ink { light, dark }
}

impl Ink {
    pub const PAPER: Self = ink(0xffffff, 0x16181d);
    pub const BLACK: Self = ink(0x1c1f26, 0xe8eaee);
    pub const GREY: Self = ink(0x6b7280, 0x9aa1ad);
    pub const FAINT: Self = ink(0xc8ccd4, 0x454b57);
    pub const ACCENT: Self = ink(0x1f5fa8, 0x7db4f0);
    /// Backgrounds for black text. Neighbours differ in lightness too, for printing in grey.
    pub const TINTS: [Self; 10] = [
        ink(0xcfe3f8, 0x244468),
        ink(0xf9c784, 0x7a4f12),
        ink(0xd2efc8, 0x2b522b),
        ink(0xf2b0bc, 0x7d3344),
        ink(0xfaf0a8, 0x575015),
        ink(0xc9b8ec, 0x54428c),
        ink(0xc6f1ee, 0x17524f),
        ink(0xd9bfa5, 0x634c38),
        ink(0xe6e7ea, 0x3b3e45),
        ink(0x9fd0b8, 0x1f6b4c),
    ];

    pub fn all() -> impl Iterator<Item = Self> {
        [Self::PAPER, Self::BLACK, Self::GREY, Self::FAINT, Self::ACCENT]
            .into_iter()
            .chain(Self::TINTS)
    }

    pub fn tint(index: usize) -> Self {
        Self::TINTS[index % Self::TINTS.len()]
    }
}
