//! Graphviz's DOT. Attributes and ports only say how to draw, and are passed over.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Builder;
use crate::format::Text;
use crate::format::text::excerpt;
use crate::limits::{EDGES, NESTING};
use crate::{Error, Graph};

#[derive(Clone, Debug, PartialEq, Eq)]
enum Token {
    Keyword(&'static str),
    Name(String),
    Mark(&'static str),
    End,
}
use Token::{End, Keyword, Mark, Name};

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];
const MARKS: [&str; 11] = ["--", "->", "{", "}", "[", "]", "=", ";", ",", ":", "+"];

/// The tokens of a file, of which one is in view.
struct Tokens<'a> {
    text: &'a Text,
    rest: &'a str,
    line: usize,
    next: Token,
}

impl<'a> Tokens<'a> {
    fn new(text: &'a Text) -> Result<Self, Error> {
        let mut tokens = Self { text, rest: &text.content, line: 1, next: End };
        tokens.advance()?;
        Ok(tokens)
    }

    fn pass(&mut self, length: usize) -> &'a str {
        let (passed, rest) = self.rest.split_at(length);
        (self.rest, self.line) = (rest, self.line + passed.matches('\n').count());
        passed
    }

    fn unclosed(&self, what: &str) -> Error {
        self.text.error(self.line, format!("the file ends inside this {what}"))
    }

    /// Returns the token in view, and brings on the next.
    fn advance(&mut self) -> Result<Token, Error> {
        loop {
            let space = self.rest.len() - self.rest.trim_start().len();
            // The end of the file is reported on its last line.
            if space == self.rest.len() {
                return Ok(std::mem::replace(&mut self.next, End));
            }
            self.pass(space);
            if self.rest.starts_with("/*") {
                self.pass(self.rest[2..].find("*/").ok_or_else(|| self.unclosed("comment"))? + 4);
            } else if self.rest.starts_with("//") || self.rest.starts_with('#') {
                self.pass(self.rest.find('\n').unwrap_or(self.rest.len()));
            } else {
                let token = self.token()?;
                return Ok(std::mem::replace(&mut self.next, token));
            }
        }
    }

    fn token(&mut self) -> Result<Token, Error> {
        if let Some(mark) = MARKS.into_iter().find(|mark| self.rest.starts_with(mark)) {
            self.pass(mark.len());
            return Ok(Mark(mark));
        }
        if let Some(inside) = self.rest.strip_prefix('"') {
            let mut is_escaped = false;
            let end = inside.find(|character| {
                let is_end = character == '"' && !is_escaped;
                is_escaped = character == '\\' && !is_escaped;
                is_end
            });
            let end = end.ok_or_else(|| self.unclosed("string"))?;
            self.pass(end + 2);
            return Ok(Name(inside[..end].replace("\\\n", "").replace("\\\"", "\"")));
        }
        if self.rest.starts_with('<') {
            let mut depth = 0isize;
            let end = self.rest.find(|character| {
                depth += isize::from(character == '<') - isize::from(character == '>');
                depth == 0
            });
            let end = end.ok_or_else(|| self.unclosed("HTML string"))?;
            return Ok(Name(self.pass(end + 1)[1..end].to_owned()));
        }
        let is_inner = |c: char| {
            c.is_ascii_alphanumeric() || "_.".contains(c) || !c.is_ascii() && !c.is_whitespace()
        };
        let unsigned = self
            .rest
            .strip_prefix('-')
            .filter(|r| r.starts_with(|c: char| c.is_ascii_digit() || c == '.'));
        let length =
            self.rest.len() - unsigned.unwrap_or(self.rest).trim_start_matches(is_inner).len();
        let word = self.pass(length);
        if word.is_empty() || word.contains(['–', '—', '“', '”', '→']) {
            return Err(self
                .text
                .error(self.line, "in DOT a name with signs in it needs \"quotes\""));
        }
        let keyword = KEYWORDS.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(word));
        Ok(keyword.map_or_else(|| Name(word.to_owned()), Keyword))
    }

    fn accept(&mut self, token: &Token) -> Result<bool, Error> {
        Ok(self.next == *token && self.advance().map(|_| true)?)
    }

    fn expected(&self, what: &str) -> Error {
        let found = match &self.next {
            Keyword(word) | Mark(word) => format!("`{word}`"),
            Name(name) => format!("`{}`", excerpt(name)),
            End => "the end of the file".into(),
        };
        self.text.error(self.line, format!("expected {what} in DOT, but found {found}"))
    }

    /// The name in view, if there is one. A `+` joins it to the next.
    fn optional_name(&mut self) -> Result<Option<String>, Error> {
        let mut whole: Option<String> = None;
        while let Name(part) = &self.next {
            whole.get_or_insert_default().push_str(part);
            self.advance()?;
            if !self.accept(&Mark("+"))? {
                return Ok(whole);
            }
        }
        whole.map_or(Ok(None), |_| Err(self.expected("a name")))
    }

    fn name(&mut self) -> Result<String, Error> {
        self.optional_name()?.ok_or_else(|| self.expected("a name"))
    }

    /// Reads `strict graph name {`, and returns whether it is strict and whether it is directed.
    fn opening(&mut self) -> Result<(bool, bool), Error> {
        let strict = self.accept(&Keyword("strict"))?;
        let directed = self.accept(&Keyword("digraph"))?;
        if !directed && !self.accept(&Keyword("graph"))? {
            return Err(self.expected("`graph` or `digraph`"));
        }
        self.optional_name()?;
        if self.next == Mark("{") { Ok((strict, directed)) } else { Err(self.expected("`{`")) }
    }

    fn skip_attributes(&mut self) -> Result<(), Error> {
        while self.accept(&Mark("["))? {
            while !self.accept(&Mark("]"))? {
                if !matches!(self.next, Name(_) | Mark("=" | "," | ";" | "+")) {
                    return Err(self.expected("an attribute or `]`"));
                }
                self.advance()?;
            }
        }
        Ok(())
    }
}

pub(super) fn is_dot(text: &Text) -> bool {
    [".dot", ".gv"].iter().any(|ending| text.name.ends_with(ending))
        || Tokens::new(text).and_then(|mut tokens| tokens.opening()).is_ok()
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    graph: Builder<'a>,
    /// The vertices of each subgraph that has a name, for it may be opened again.
    subgraphs: FxHashMap<String, BTreeSet<usize>>,
    /// How many vertices have been copied from subgraphs.
    copied: usize,
}

pub(super) fn read(graph: Builder<'_>) -> Result<Graph, Error> {
    let mut tokens = Tokens::new(graph.text)?;
    let (strict, directed) = tokens.opening()?;
    graph.require_direction(tokens.line, directed)?;
    let mut parser = Parser { tokens, graph, subgraphs: FxHashMap::default(), copied: 0 };
    parser.block(0)?;
    let Parser { mut tokens, mut graph, .. } = parser;
    tokens.accept(&Mark(";"))?;
    if tokens.next != End {
        return Err(tokens.expected("nothing after the first graph"));
    }
    if strict {
        let mut seen = FxHashSet::default();
        graph.edges.retain(|&(a, b)| seen.insert(if directed || a < b { (a, b) } else { (b, a) }));
    }
    graph.finish()
}

impl Parser<'_> {
    /// Reads statements in braces, and returns the vertices that they mention.
    fn block(&mut self, depth: usize) -> Result<BTreeSet<usize>, Error> {
        NESTING.check(depth, self.graph.text.place(self.tokens.line))?;
        let mut vertices = BTreeSet::new();
        self.tokens.advance()?;
        while !self.tokens.accept(&Mark("}"))? {
            match self.tokens.next {
                End => return Err(self.tokens.expected("`}`")),
                Mark(";") | Keyword("graph" | "node" | "edge") => drop(self.tokens.advance()?),
                _ => self.chain(depth, &mut vertices)?,
            }
            self.tokens.skip_attributes()?;
        }
        Ok(vertices)
    }

    /// Reads `a -- b -- {c d}`, in which each vertex is joined to each of the next group.
    fn chain(&mut self, depth: usize, vertices: &mut BTreeSet<usize>) -> Result<(), Error> {
        let mut tails = self.group(depth)?;
        vertices.extend(&tails);
        while let Mark(link @ ("--" | "->")) = self.tokens.next {
            if (link == "->") != self.graph.directed {
                return Err(self.tokens.expected("`--` in a graph and `->` in a digraph"));
            }
            self.tokens.advance()?;
            let heads = self.group(depth)?;
            for &tail in &tails {
                heads.iter().try_for_each(|&head| self.graph.edge((tail, head)))?;
            }
            vertices.extend(&heads);
            tails = heads;
        }
        Ok(())
    }

    /// A subgraph, or vertices with commas between them. A setting `a = b` has none.
    fn group(&mut self, depth: usize) -> Result<Vec<usize>, Error> {
        if self.tokens.accept(&Keyword("subgraph"))? || self.tokens.next == Mark("{") {
            let name = self.tokens.optional_name()?;
            let mut vertices = if self.tokens.next == Mark("{") {
                self.block(depth + 1)?
            } else {
                BTreeSet::new()
            };
            if let Some(name) = name {
                let known = self.subgraphs.entry(name).or_default();
                known.extend(vertices);
                self.copied = EDGES.check(self.copied + known.len(), &self.graph.text.name)?;
                vertices = known.clone();
            }
            return Ok(vertices.into_iter().collect());
        }
        let mut vertices = Vec::new();
        loop {
            let name = self.tokens.name()?;
            if vertices.is_empty() && self.tokens.accept(&Mark("="))? {
                return self.tokens.name().map(|_| vertices);
            }
            vertices.push(self.graph.vertex(&name)?);
            while self.tokens.accept(&Mark(":"))? {
                self.tokens.name()?;
            }
            if !self.tokens.accept(&Mark(","))? {
                return Ok(vertices);
            }
        }
    }
}
