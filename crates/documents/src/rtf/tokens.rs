//! Rich Text as a stream of braces, control words and bytes.

pub(super) enum Token<'a> {
    Open,
    Close,
    /// A control word with its number, or a control symbol such as `~`.
    Control(&'a [u8], Option<i32>),
    /// In the code page of the current font.
    Byte(u8),
}

pub(super) struct Tokens<'a>(pub(super) &'a [u8]);

impl<'a> Tokens<'a> {
    fn take_while(&mut self, accept: impl Fn(&u8) -> bool) -> &'a [u8] {
        let length = self.0.iter().take_while(|it| accept(it)).count();
        self.0.split_off(..length).unwrap_or_default()
    }

    fn eat(&mut self, byte: u8) -> bool {
        self.0.first() == Some(&byte) && self.0.split_off_first().is_some()
    }

    fn after_backslash(&mut self) -> Option<Token<'a>> {
        let word = self.take_while(u8::is_ascii_alphabetic);
        if word.is_empty() {
            return Some(match self.0.split_off(..1)? {
                b"'" => {
                    let digits = str::from_utf8(self.0.split_off(..2)?).ok()?;
                    Token::Byte(u8::from_str_radix(digits, 16).ok()?)
                }
                &[byte @ (b'\\' | b'{' | b'}')] => Token::Byte(byte),
                b"\r" | b"\n" => Token::Control(b"par", None),
                symbol => Token::Control(symbol, None),
            });
        }
        let sign = if matches!(self.0, [b'-', b'0'..=b'9', ..]) && self.eat(b'-') { -1 } else { 1 };
        let digits = str::from_utf8(self.take_while(u8::is_ascii_digit)).ok()?;
        let number = digits.parse::<i32>().ok().map(|it| it * sign);
        self.eat(b' ');
        if word == b"bin" {
            self.0.split_off(..usize::try_from(number.unwrap_or(0)).ok()?)?;
        }
        Some(Token::Control(word, number))
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    /// `None` at the end, and at an escape that cannot be read.
    fn next(&mut self) -> Option<Token<'a>> {
        self.take_while(|it| matches!(it, b'\r' | b'\n' | 0));
        match *self.0.split_off_first()? {
            b'{' => Some(Token::Open),
            b'}' => Some(Token::Close),
            b'\\' => self.after_backslash(),
            byte => Some(Token::Byte(byte)),
        }
    }
}
