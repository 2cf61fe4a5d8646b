//! The predicates that tell the types of values apart: R7RS 3.2.

use osier_runtime::table::Table;
use osier_runtime::{
    Bytevector, ErrorObject, Keyword, Pair, Procedure, Str, Symbol, Value, Vector, builtins,
};

macro_rules! predicates {
    ($($function:ident $name:literal $type:ident $doc:literal)*) => {
        builtins!($(
            #[doc = $doc]
            #[name = $name]
            fn $function<'h>(obj: Value<'h>) -> bool {
                obj.cast::<$type>().is_some()
            }
        )*);
    };
}

predicates! {
    is_boolean "boolean?" bool "Whether obj is `#t` or `#f`."
    is_char "char?" char "Whether `obj` is a character."
    is_pair "pair?" Pair "Whether obj is a pair."
    is_symbol "symbol?" Symbol "Whether `obj` is a symbol."
    is_keyword "keyword?" Keyword "Whether `obj` is a keyword, such as `#:name`."
    is_string "string?" Str "Whether `obj` is a string."
    is_vector "vector?" Vector "Whether `obj` is a vector."
    is_bytevector "bytevector?" Bytevector "Whether `obj` is a bytevector."
    is_table "hash-table?" Table "Whether obj is a hash table."
    is_procedure "procedure?" Procedure "Whether obj can be called."
    is_error_object "error-object?" ErrorObject
        "Whether obj was made by `error` or by a standard procedure that failed."
}
