//! Which vector instructions to use. It is decided once, at run time.

use std::sync::LazyLock;

use fearless_simd::Level;

static LEVEL: LazyLock<Level> = LazyLock::new(|| {
    let cap = std::env::var("PALIDX_SIMD").ok();
    cap.and_then(|cap| lowered(Level::new(), &cap)).unwrap_or_else(Level::new)
});

/// The best level that the CPU has, or the lower one that `PALIDX_SIMD` names.
#[inline]
pub(crate) fn level() -> Level {
    *LEVEL
}

#[cfg(target_arch = "x86_64")]
fn lowered(best: Level, cap: &str) -> Option<Level> {
    match cap {
        "sse2" => best.as_sse2().map(Level::Sse2),
        "sse4.2" => best.as_sse4_2().map(Level::Sse4_2),
        "avx2" => best.as_avx2().map(Level::Avx2),
        _ => None,
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn lowered(_best: Level, _cap: &str) -> Option<Level> {
    None
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;

    #[test]
    fn the_cap_lowers_the_level_and_never_raises_it() {
        let sse2 = lowered(Level::new(), "sse2").unwrap();
        assert!(matches!(sse2, Level::Sse2(_)));
        assert!(lowered(sse2, "avx2").is_none());
    }
}
