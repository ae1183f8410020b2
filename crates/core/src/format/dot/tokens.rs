//! The tokens of the DOT language.

use std::borrow::Cow;

use crate::format::ReadError;
use crate::format::input::lines::take_counting;

#[derive(Clone, PartialEq)]
pub enum Token<'a> {
    /// A name, a numeral or a string, without its quotes.
    Id(Cow<'a, str>),
    /// In lower case.
    Keyword(&'static str),
    /// `--` or `->`
    Link,
    Symbol(char),
    End,
}

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];

#[derive(Clone, Copy)]
pub struct Tokens<'a> {
    pub rest: &'a str,
    /// The line of the last token.
    pub line: u32,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            rest: text,
            line: 1,
        }
    }

    fn take(&mut self, length: usize) -> &'a str {
        take_counting(&mut self.rest, length, &mut self.line)
    }

    fn unclosed(&self, what: &str) -> ReadError {
        ReadError::at(
            self.line,
            format!("{what} is never closed; is the file truncated?"),
        )
    }

    fn skip_comments(&mut self) -> Result<(), ReadError> {
        loop {
            self.take(self.rest.len() - self.rest.trim_start().len());
            if let Some(inside) = self.rest.strip_prefix("/*") {
                let end = inside
                    .find("*/")
                    .ok_or_else(|| self.unclosed("a comment"))?;
                self.take(end + 4);
            } else if ["//", "#", "```"]
                .iter()
                .any(|mark| self.rest.starts_with(mark))
            {
                self.take(self.rest.find('\n').unwrap_or(self.rest.len()));
            } else {
                return Ok(());
            }
        }
    }

    pub fn next(&mut self) -> Result<Token<'a>, ReadError> {
        self.skip_comments()?;
        let is_in_word = |character: char| {
            character.is_ascii_alphanumeric()
                || matches!(character, '_' | '.')
                || !character.is_ascii()
        };
        // A no-break space is part of a name, but at its ends it is the padding of a pasted text.
        let word_end = |text: &str| {
            let end = text.find(|character| !is_in_word(character));
            text[..end.unwrap_or(text.len())].trim_end().len()
        };
        Ok(match self.rest.as_bytes() {
            [] => Token::End,
            [b'-', b'-' | b'>', ..] => {
                self.take(2);
                Token::Link
            }
            [b'"', ..] => Token::Id(self.strings()?.into()),
            [b'<', ..] => Token::Id(self.html()?.into()),
            [b'-', b'0'..=b'9' | b'.', ..] => {
                Token::Id(self.take(1 + word_end(&self.rest[1..])).into())
            }
            &[byte, ..] if word_end(self.rest) == 0 => {
                self.take(1);
                Token::Symbol(byte.into())
            }
            _ => {
                let word = self.take(word_end(self.rest));
                // Graphviz would make the two nodes `sw` and `-1` of `sw-1`, which nobody means.
                if matches!(self.rest.as_bytes(), [b'-', b'0'..=b'9', ..]) {
                    return Err(ReadError::at(
                        self.line,
                        "a name with a hyphen needs quotes, as in \"sw-1\"",
                    ));
                }
                let keyword = KEYWORDS
                    .into_iter()
                    .find(|keyword| keyword.eq_ignore_ascii_case(word));
                keyword.map_or(Token::Id(word.into()), Token::Keyword)
            }
        })
    }

    /// A quoted string, and any that `+` joins to it.
    fn strings(&mut self) -> Result<String, ReadError> {
        let mut text = String::new();
        loop {
            self.string(&mut text)?;
            let mut ahead = *self;
            ahead.skip_comments()?;
            if !ahead.rest.starts_with('+') {
                return Ok(text);
            }
            ahead.take(1);
            ahead.skip_comments()?;
            if !ahead.rest.starts_with('"') {
                return Ok(text);
            }
            *self = ahead;
        }
    }

    /// Two backslashes are read as the one that Graphviz draws for them.
    fn string(&mut self, text: &mut String) -> Result<(), ReadError> {
        let mut characters = self.rest.char_indices().skip(1).peekable();
        while let Some((at, character)) = characters.next() {
            match character {
                '"' => {
                    self.take(at + 1);
                    return Ok(());
                }
                '\\' => match characters.next_if(|(_, next)| matches!(next, '"' | '\\' | '\n')) {
                    Some((_, '\n')) => {}
                    Some((_, escaped)) => text.push(escaped),
                    None => text.push('\\'),
                },
                _ => text.push(character),
            }
        }
        Err(self.unclosed("a quote"))
    }

    fn html(&mut self) -> Result<&'a str, ReadError> {
        let mut depth = 0u32;
        let end = self.rest.bytes().position(|byte| {
            match byte {
                b'<' => depth += 1,
                b'>' => depth -= 1,
                _ => {}
            }
            depth == 0
        });
        let end = end.ok_or_else(|| self.unclosed("a `<`"))?;
        Ok(&self.take(end + 1)[1..end])
    }
}
