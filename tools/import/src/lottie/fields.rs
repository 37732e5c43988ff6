//! Reading the fields of a Lottie object. An error names the key, and the caller adds the place.

use serde_json::Value;

/// Beyond this, single precision has no fractions left.
pub(super) const MAX_MAGNITUDE: f64 = 1e7;

pub(super) type Read<T> = Result<T, String>;

/// One number or a list of them. What is absent has none.
pub(super) fn numbers(value: &Value, key: &str) -> Read<Vec<f64>> {
    let one = |item: &Value| match item.as_f64() {
        Some(number) if number.abs() <= MAX_MAGNITUDE => Ok(number),
        Some(number) => Err(format!("`{key}` has {number:e}, which is over the limit of {MAX_MAGNITUDE:e}")),
        None => Err(format!("`{key}` has something that is no number")),
    };
    match value {
        Value::Null => Ok(Vec::new()),
        Value::Array(items) => items.iter().map(one).collect(),
        _ => one(value).map(|number| vec![number]),
    }
}

pub(super) fn number(owner: &Value, key: &str) -> Read<Option<f64>> {
    Ok(numbers(&owner[key], key)?.first().copied())
}

pub(super) fn required(owner: &Value, key: &str) -> Read<f64> {
    number(owner, key)?.ok_or_else(|| format!("`{key}` is missing"))
}

pub(super) fn positive(owner: &Value, key: &str) -> Read<f64> {
    let number = required(owner, key)?;
    if number > 0.0 { Ok(number) } else { Err(format!("`{key}` is {number}, and must be above 0")) }
}

/// Lottie writes truth as `true` or as a number.
pub(super) fn is_set(value: &Value) -> bool {
    value == true || value.as_f64().is_some_and(|number| number != 0.0)
}

pub(super) fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub(super) fn point(numbers: &[f64]) -> kurbo::Vec2 {
    let [x, y] = [0, 1].map(|axis| numbers.get(axis).copied().unwrap_or_default());
    kurbo::Vec2::new(x, y)
}
