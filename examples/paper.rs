//! The running example of Mitani et al.: the five longest palindromes in T[3..10].
//!
//!     cargo run --example paper

use palidx::{Builder, Mode, Result};

fn main() -> Result<()> {
    let index = Builder::new().add_text("T", "abababaabbaba")?.build()?;

    // The paper counts from 1 and includes both ends, as this notation does. Results count from 0.
    for palindrome in index.region("T:3-10")?.palindromes(Mode::Nested).take(5) {
        let palindrome = palindrome?;
        let letters = index.letters(palindrome)?;
        println!("T[{}..{}] {}", palindrome.start + 1, palindrome.end, letters.escape_ascii());
    }
    Ok(())
}
