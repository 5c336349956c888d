//! The formats in which answers are written.

use std::path::Path;

use crate::Error;
use crate::error::suggestion;

/// A format in which answers are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Text,
    Json,
    Csv,
    Latex,
    FourTiTwo,
    BFile,
    Sympy,
    Sage,
    Macaulay2,
    Normaliz,
    Latte,
    Cdd,
    Svg,
    Png,
    Tikz,
    Html,
}

/// Each format with its name and the endings of its files.
const FORMATS: &[(Format, &str, &[&str])] = &[
    (Format::Text, "text", &["txt", "text", "out"]),
    (Format::Json, "json", &["json"]),
    (Format::Csv, "csv", &["csv"]),
    (Format::Latex, "latex", &["tex"]),
    (Format::FourTiTwo, "4ti2", &["mat", "hil", "ray", "mar", "gro"]),
    (Format::BFile, "b-file", &["b"]),
    (Format::Sympy, "sympy", &["py"]),
    (Format::Sage, "sage", &["sage"]),
    (Format::Macaulay2, "macaulay2", &["m2"]),
    (Format::Normaliz, "normaliz", &["in"]),
    (Format::Latte, "latte", &["latte", "hrep"]),
    (Format::Cdd, "cdd", &["ine"]),
    (Format::Svg, "svg", &["svg"]),
    (Format::Png, "png", &["png"]),
    (Format::Tikz, "tikz", &["tikz"]),
    (Format::Html, "html", &["html", "htm"]),
];

impl Format {
    /// The formats of every answer.
    pub const PLAIN: &[Self] = &[Self::Text, Self::Json];
    /// The formats of series and formulas.
    pub const ALGEBRA: &[Self] =
        &[Self::Text, Self::Json, Self::Csv, Self::Latex, Self::Sympy, Self::Sage, Self::Macaulay2];
    /// The formats of figures and other rows of integers.
    pub const ROWS: &[Self] = &[
        Self::Text,
        Self::Json,
        Self::Csv,
        Self::Latex,
        Self::FourTiTwo,
        Self::Sympy,
        Self::Sage,
        Self::Macaulay2,
    ];
    /// The formats of pictures.
    pub const PICTURES: &[Self] = &[Self::Svg, Self::Png, Self::Tikz];

    /// These formats, and those of pictures.
    pub fn or_pictures(formats: &[Self]) -> Vec<Self> {
        [formats, Self::PICTURES].concat()
    }

    pub fn is_picture(self) -> bool {
        Self::PICTURES.contains(&self)
    }

    pub fn name(self) -> &'static str {
        FORMATS.iter().find(|entry| entry.0 == self).expect("every format is listed").1
    }

    /// The names, with commas between them.
    pub fn names(formats: &[Self]) -> String {
        Vec::from_iter(formats.iter().map(|format| format.name())).join(", ")
    }

    pub fn require_among(self, formats: &[Self]) -> Result<Self, Error> {
        formats.contains(&self).then_some(self).ok_or_else(|| {
            let (name, names) = (self.name(), Self::names(formats));
            Error::input(format!("this answer has no {name} form; it has {names}"))
        })
    }

    pub fn named(name: &str) -> Result<Self, Error> {
        let names = || FORMATS.iter().map(|entry| entry.1);
        let entry = FORMATS.iter().find(|entry| entry.1.eq_ignore_ascii_case(name));
        entry.map(|entry| entry.0).ok_or_else(|| {
            let (all, hint) = (names().collect::<Vec<_>>().join(", "), suggestion(name, names()));
            Error::input(format!("there is no format `{name}` (there are {all}){hint}"))
        })
    }

    /// The format that the ending of a file's name stands for. The OEIS's `b123456.txt` is a b-file.
    pub fn of_path(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_str()?.to_lowercase();
        let number = name.strip_prefix('b').and_then(|rest| rest.strip_suffix(".txt"));
        if number.is_some_and(|n| n.len() == 6 && n.bytes().all(|byte| byte.is_ascii_digit())) {
            return Some(Self::BFile);
        }
        let ending = name.rsplit_once('.')?.1;
        FORMATS.iter().find(|entry| entry.2.contains(&ending)).map(|entry| entry.0)
    }
}
