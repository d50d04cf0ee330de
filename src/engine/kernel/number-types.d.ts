// AssemblyScript's numbers. In JavaScript a cast to one does nothing, so whatever must be cut to a whole
// number also goes through `&`.
type i32 = number;
type i64 = number;
type u32 = number;
type u16 = number;
type f64 = number;
