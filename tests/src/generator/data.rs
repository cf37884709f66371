//! Structs, unions and enums.

use super::Generator;
use super::types::{Bound, I64, Ty};

pub struct Data {
    pub name: String,
    pub kind: Kind,
    pub params: usize,
    /// A generic union has two. The first of any union doesn't hold the union itself.
    pub variants: Vec<Variant>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// With the names of its fields.
    Struct(Vec<String>),
    Union,
    RecursiveUnion,
    Enum,
}

#[derive(Clone)]
pub struct Variant {
    pub name: String,
    pub fields: Vec<Ty>,
}

pub const OPTION: usize = 0;
pub const PAIR: usize = 1;
pub const RESULT: usize = 2;

const T: Ty = Ty::Param(0, Bound::None);
const U: Ty = Ty::Param(1, Bound::None);

pub fn standard() -> Vec<Data> {
    let variant = |name: &str, fields: &[Ty]| Variant { name: name.into(), fields: fields.into() };
    let data =
        |name: &str, kind, params, variants| Data { name: name.into(), kind, params, variants };
    let pair = Kind::Struct(vec!["first".into(), "second".into()]);
    vec![
        data("Option", Kind::Union, 1, vec![variant("None", &[]), variant("Some", &[T])]),
        data("Pair", pair, 2, vec![variant("Pair", &[T, U])]),
        data("Result", Kind::Union, 2, vec![variant("Ok", &[T]), variant("Err", &[U])]),
    ]
}

impl Data {
    pub fn constructor(&self, variant: usize) -> String {
        match self.kind {
            Kind::Struct(_) => self.name.clone(),
            _ => format!("{}::{}", self.name, self.variants[variant].name),
        }
    }
}

impl Generator {
    pub(super) fn define_types(&mut self) {
        for _ in 0..self.dice.below(4) {
            let params = usize::from(self.dice.chance(25));
            let data = match self.dice.below(8) {
                0..4 => self.new_struct(params),
                4..7 => self.new_union(params),
                _ => self.new_enum(),
            };
            self.data.push(data);
            self.write_definition();
            let index = self.data.len() - 1;
            let arguments = (0..self.data[index].params).map(|_| self.plain_type(1)).collect();
            let ty = Ty::Data(index, arguments);
            self.maybe(30, |this| this.define_accessors(&ty));
            self.palette.push(ty);
        }
        for levels in [1, 2] {
            let ty = self.plain_type(levels);
            self.palette.push(ty);
        }
        let array = self.dice.pick(&self.palette).array();
        self.palette.push(if array.size() < 4 { array } else { I64.array() });
    }

    /// The fields of a variant of this type.
    pub(super) fn fields(&self, ty: &Ty, variant: usize) -> Vec<Ty> {
        let Ty::Data(index, arguments) = ty else { return Vec::new() };
        let fields = &self.data[*index].variants[variant].fields;
        fields.iter().map(|field| field.instance(arguments)).collect()
    }

    /// The names and types of the fields, if it is a struct.
    pub(super) fn named_fields(&self, ty: &Ty) -> Vec<(String, Ty)> {
        match ty {
            Ty::Data(index, _) => match &self.data[*index].kind {
                Kind::Struct(names) => names.iter().cloned().zip(self.fields(ty, 0)).collect(),
                _ => Vec::new(),
            },
            _ => Vec::new(),
        }
    }

    fn define_accessors(&mut self, ty: &Ty) {
        for (name, field) in self.named_fields(ty) {
            let (own, field, id) = (self.spell(ty), self.spell(&field), self.with_accessors.len());
            self.say(format!("({own} -- {field}) {{ ::{name} get }} ::get{id}_{name} fn"));
            self.say(format!("({own} {field} -- {own}) {{ ::{name} set }} ::set{id}_{name} fn"));
            self.new_line();
        }
        self.with_accessors.push(ty.clone());
    }

    /// The code for `get` or `set` of a field.
    pub(super) fn access(&mut self, word: &str, ty: &Ty, field: &str) -> String {
        match self.with_accessors.iter().position(|other| other == ty) {
            Some(id) if self.dice.chance(70) => format!("{word}{id}_{field}"),
            _ => format!("::{field} {word}"),
        }
    }

    fn new_fields(&mut self, count: usize, params: usize) -> Vec<Ty> {
        let mut fields: Vec<_> = (0..count).map(|_| self.plain_type(1)).collect();
        if params > 0 {
            fields.push(self.dice.pick(&[T, T, T.array(), T.option()]));
        }
        fields
    }

    fn new_struct(&mut self, params: usize) -> Data {
        let count = 1 + self.dice.below(3 - params);
        let (name, fields) = (self.type_name(), self.new_fields(count, params));
        let kind = Kind::Struct(self.field_names(fields.len()));
        Data { name: name.clone(), kind, params, variants: vec![Variant { name, fields }] }
    }

    fn new_union(&mut self, params: usize) -> Data {
        let own = Ty::Data(self.data.len(), vec![T; params]);
        let kind = self.dice.pick(&[Kind::Union, Kind::RecursiveUnion]);
        let count = if params > 0 { 2 } else { 2 + self.dice.below(2) };
        let mut variants = Vec::new();
        for (index, name) in self.variant_names(count).into_iter().enumerate() {
            let count = self.dice.below(3 - params);
            let mut fields = self.new_fields(count, params.min(index));
            if index > 0 && kind == Kind::RecursiveUnion {
                let links = [
                    vec![own.clone()],
                    vec![own.clone(); 2],
                    vec![own.array()],
                    vec![own.option()],
                ];
                fields.extend(self.dice.pick(&links));
            }
            variants.push(Variant { name, fields });
        }
        Data { name: self.type_name(), kind, params, variants }
    }

    fn new_enum(&mut self) -> Data {
        let count = 1 + self.dice.below(3);
        let names = self.variant_names(count).into_iter();
        let variants = names.map(|name| Variant { name, fields: Vec::new() }).collect();
        Data { name: self.type_name(), kind: Kind::Enum, params: 0, variants }
    }

    fn write_definition(&mut self) {
        let mut values = vec!["7", "-3", "5000000000"];
        values.rotate_left(self.dice.below(3));
        let has_values = self.dice.chance(50);
        let data = &self.data[self.data.len() - 1];
        let name = self.spell(&Ty::Data(self.data.len() - 1, vec![T; data.params]));
        let members = data.variants.iter().zip(values).map(|(Variant { name, fields }, value)| {
            match data.kind {
                Kind::Enum if has_values => format!("{name} {value}:"),
                Kind::Enum => format!("{name}:"),
                _ if fields.is_empty() => name.clone(),
                _ => format!("{name}({})", self.spell_all(fields)),
            }
        });
        let members = members.collect::<Vec<_>>().join(" ");
        self.say(match &data.kind {
            Kind::Struct(names) => {
                let fields = self.spell_all(&data.variants[0].fields);
                format!("({fields} --) {{ {}: }} ::{name} struct", names.join(": "))
            }
            Kind::Enum => format!("{{ {members} }} ::{name} enum"),
            _ => format!("({}--) {{ {members} }} ::{name} union", "T ".repeat(data.params)),
        });
        self.new_line();
    }
}
