//! The two macros that declare options.

/// Declares a group of options as a struct with `Default`.
///
/// A line is `"full.key" => field: Type = default, least..=greatest;`. The range is optional, and
/// without a default the type's own is used. A field whose type is another group nests that group.
/// The doc comment is what users read. Fields under `state` are no options.
macro_rules! options {
    (
        $(#[$attribute:meta])*
        $visibility:vis struct $name:ident {
            $(
                $(#[doc = $doc:literal])+
                $key:literal => $field:ident: $type:ty $(= $default:expr)? $(, $range:expr)?;
            )+
        }
        $(state { $($(#[$state_attribute:meta])* $state:ident: $state_type:ty;)+ })?
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Debug, PartialEq)]
        $visibility struct $name {
            $($(#[doc = $doc])+ pub(crate) $field: $type,)+
            $($($(#[$state_attribute])* pub(in $crate::scene) $state: $state_type,)+)?
        }

        impl Default for $name {
            fn default() -> Self {
                Self {
                    $($field: options!(@or_default $($default)?),)+
                    $($($state: Default::default(),)+)?
                }
            }
        }

        const _: () = {
            use $crate::scene::option::{About, Member, Slot};

            impl Member for $name {
                fn collect<'a>(&'a self, group: About, slots: &mut Vec<(About, &'a dyn Slot)>) {
                    $(self.$field.collect(options!(@about group $key $($doc)+; $($range)?), slots);)+
                }

                fn collect_mut<'a>(
                    &'a mut self,
                    group: About,
                    slots: &mut Vec<(About, &'a mut dyn Slot)>,
                ) {
                    $(
                        let about = options!(@about group $key $($doc)+; $($range)?);
                        self.$field.collect_mut(about, slots);
                    )+
                }
            }
        };
    };
    (@about $group:ident $key:literal $($doc:literal)+; $($range:expr)?) => {
        About {
            key: $key,
            group: $group.key,
            doc: concat!($($doc),+).trim_ascii(),
            range: options!(@or_default $(Some($range))?),
        }
    };
    (@or_default) => { Default::default() };
    (@or_default $value:expr) => { $value };
}

/// Declares an enum that options can take, with `ALL` and `name`.
///
/// A line is `Variant = "spelling",`, and its doc comment, if it has one, is what users read.
macro_rules! choices {
    (
        $(#[$attribute:meta])*
        $visibility:vis enum $name:ident {
            $($(#[doc = $doc:literal])* $variant:ident = $spelling:literal,)+
        }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        $visibility enum $name {
            $($(#[doc = $doc])* $variant,)+
        }

        impl $name {
            /// Every value, in the order of declaration.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The spelling in files, options and JSON.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $spelling,)+
                }
            }
        }

        const _: () = {
            use $crate::scene::node::{Node, Parsed};
            use $crate::scene::option::{Choice, Context, Kind, OptionValue, read_choice};

            impl OptionValue for $name {
                const KIND: Kind = Kind::Choice;

                fn choices() -> Vec<Choice> {
                    vec![$(Choice { name: $spelling, doc: concat!($($doc),*).trim_ascii() }),+]
                }

                fn read(node: &Node, _: &Context) -> Parsed<Self> {
                    read_choice(node, &[$($spelling),+]).map(|index| Self::ALL[index])
                }

                fn to_json(&self) -> serde_json::Value {
                    self.name().parse::<i64>().map_or_else(|_| self.name().into(), Into::into)
                }
            }
        };
    };
}

pub(in crate::scene) use {choices, options};
