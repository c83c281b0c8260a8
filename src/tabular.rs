//! The shapes of the field's tab-separated rows. They tell a table that has no header, both where
//! it holds regions and where it was mistaken for a sequence file.

pub(crate) fn is_count(field: &str) -> bool {
    !field.is_empty() && field.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_score(field: &str) -> bool {
    field == "." || field.parse::<f64>().is_ok()
}

pub(crate) fn is_strand(field: &str) -> bool {
    matches!(field, "+" | "-" | "." | "?" | "*")
}

pub(crate) fn is_allele(field: &str) -> bool {
    !field.is_empty() && field.bytes().all(|base| b"ACGTNacgtn".contains(&base))
}

pub(crate) fn is_bed(fields: &[&str]) -> bool {
    matches!(fields, [_, start, end, ..] if is_count(start) && is_count(end))
}

/// GFF of any version, and GTF.
pub(crate) fn is_gff(fields: &[&str]) -> bool {
    let [_, _, kind, start, end, score, strand, phase, ..] = fields else { return false };
    let is_position = |field: &str| field.parse::<f64>().is_ok();
    !is_position(kind)
        && is_position(start)
        && is_position(end)
        && is_score(score)
        && is_strand(strand)
        && matches!(*phase, "." | "0" | "1" | "2")
}

pub(crate) fn is_vcf(fields: &[&str]) -> bool {
    let [_, position, id, reference, alternative, quality, filter, _, ..] = fields else {
        return false;
    };
    // A BED made from a VCF has the allele's end where the ID was.
    let ends_allele = position
        .parse::<u64>()
        .ok()
        .zip(id.parse::<u64>().ok())
        .is_some_and(|(start, end)| end.checked_sub(start) == Some(reference.len() as u64));
    is_count(position)
        && is_allele(reference)
        && !ends_allele
        && !is_count(alternative)
        && is_score(quality)
        && !is_count(filter)
}

pub(crate) fn is_sam(fields: &[&str]) -> bool {
    let [_, flags, _, position, quality, cigar, _, mate, _, _, _, ..] = fields else {
        return false;
    };
    [flags, position, quality, mate].into_iter().all(|field| is_count(field))
        && cigar.ends_with(['*', 'M', 'I', 'D', 'N', 'S', 'H', 'P', '=', 'X'])
}

/// A line of the header that SAM, sequence dictionaries and Picard's lists share.
pub(crate) fn is_sam_header(line: &str) -> bool {
    line.starts_with("@CO\t")
        || ["@HD\t", "@SQ\t", "@RG\t", "@PG\t"].iter().any(|mark| line.starts_with(mark))
            && line.as_bytes().get(6) == Some(&b':')
}
