//! Names that are legal in SL and awkward in Rust.

use super::Generator;

const VALUES: &str = "a b c n x xs item value result acc index self crate super type loop move mut ref \
    gen async dyn where as in box main run rt std core new clone into iter len eq cmp fmt neg_ myVal \
    my_val self_ a2 a_2 x__y f64_ text array total";

const TYPES: &str = "Vec Box Str Shared Rc Clone Copy Debug Default Iterator Ordering Eq Some Ok \
    Ptr Map Key Into Drop Fn Send Node Tree Point point HTTPServer Http_Server Self_ Code Lambda";

const VARIANTS: &str = "Leaf Node Nil Cons None Some Ok Err Empty SELF Self_ Big_One BigOne Output";

impl Generator {
    pub(super) fn type_name(&mut self) -> String {
        self.unused_name(TYPES)
    }

    pub(super) fn function_name(&mut self) -> String {
        self.unused_name(VALUES)
    }

    /// It may hide another binding, or a function other than the latest, which may have to call itself.
    pub(super) fn binding_name(&mut self) -> String {
        let mut names = self.distinct_names(VALUES, 2);
        names.remove(usize::from(self.names.last() == names.first()))
    }

    pub(super) fn field_names(&mut self, count: usize) -> Vec<String> {
        self.distinct_names(VALUES, count)
    }

    pub(super) fn variant_names(&mut self, count: usize) -> Vec<String> {
        self.distinct_names(VARIANTS, count)
    }

    fn distinct_names(&mut self, pool: &str, count: usize) -> Vec<String> {
        let mut pool: Vec<_> = pool.split_whitespace().collect();
        (0..count).map(|_| pool.swap_remove(self.dice.below(pool.len())).into()).collect()
    }

    fn unused_name(&mut self, pool: &str) -> String {
        let unused = pool.split_whitespace().filter(|name| !self.names.iter().any(|it| it == name));
        let name = self.dice.pick_any(unused).expect("a program has few definitions");
        self.names.push(name.into());
        name.into()
    }
}
