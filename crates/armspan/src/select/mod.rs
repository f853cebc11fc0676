pub(crate) mod nested;
