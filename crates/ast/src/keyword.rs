//! The built-in keywords, each declared once with its shape and its documentation.

macro_rules! keywords {
    ($($variant:ident $name:literal $signature:literal $documentation:literal)*) => {
        /// A syntactic keyword that the expander itself implements.
        ///
        /// A keyword is a binding like any other: it can be shadowed, imported and renamed.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Keyword {
            $(#[doc = concat!("`` ", $signature, " ``: ", $documentation)] $variant,)*
        }

        impl Keyword {
            /// Every keyword.
            pub const ALL: &[Keyword] = &[$(Keyword::$variant),*];

            /// The keyword whose standard name is `name`.
            pub fn named(name: &str) -> Option<Keyword> {
                match name {
                    $($name => Some(Keyword::$variant),)*
                    _ => None,
                }
            }

            /// Its standard name.
            pub fn name(self) -> &'static str {
                match self {
                    $(Keyword::$variant => $name,)*
                }
            }

            /// The shape of its uses. Brackets mark what is optional, and ` or ` parts two shapes.
            pub fn signature(self) -> &'static str {
                match self {
                    $(Keyword::$variant => $signature,)*
                }
            }

            /// What it does, in a line.
            pub fn documentation(self) -> &'static str {
                match self {
                    $(Keyword::$variant => $documentation,)*
                }
            }
        }
    };
}

impl Keyword {
    /// The keyword `name`, if a program sees it with no `import` whatever the standard library is.
    /// Those that are declared after `define-library` come from a library.
    #[doc(hidden)]
    pub fn given(name: &str) -> Option<Keyword> {
        Keyword::named(name).filter(|&keyword| keyword as u8 <= Keyword::DefineLibrary as u8)
    }
}

keywords! {
    Quote "quote" "(quote datum)"
        "The datum itself, not evaluated; also written 'datum."
    Quasiquote "quasiquote" "(quasiquote template)"
        "The template as data, with its `unquote` and `unquote-splicing` parts evaluated."
    Unquote "unquote" "(unquote expression)"
        "In a quasiquote, the value of the expression; also written ,expression."
    UnquoteSplicing "unquote-splicing" "(unquote-splicing expression)"
        "In a quasiquoted list or vector, the elements of a list; also written ,@expression."
    Lambda "lambda" "(lambda (parameter ... [. rest]) body ...) or (lambda arguments body ...)"
        "A procedure. A rest parameter takes any further arguments as a list."
    CaseLambda "case-lambda" "(case-lambda (formals body ...) ...)"
        "A procedure that runs the first clause whose formals fit the arguments."
    If "if" "(if test consequent [alternative])"
        "The consequent unless the test is false, else the alternative."
    And "and" "(and expression ...)"
        "The first false value, or else the last value; #t if there is none."
    Or "or" "(or expression ...)"
        "The first value that is not false; #f if there is none."
    When "when" "(when test expression ...)"
        "Evaluates the expressions unless the test is false."
    Unless "unless" "(unless test expression ...)"
        "Evaluates the expressions if the test is false."
    Cond "cond" "(cond (test expression ...) ... [(else expression ...)])"
        "Takes the first clause whose test is not false; (test => receiver) passes its value on."
    Case "case" "(case key ((datum ...) expression ...) ... [(else expression ...)])"
        "Takes the first clause with a datum that is `eqv?` to the key; => passes the key on."
    Else "else" "(else expression ...)"
        "The last clause of `cond`, `case`, `guard` or `cond-expand`, taken if no other is."
    Arrow "=>" "(test => receiver)"
        "In a clause of `cond`, `case` or `guard`, calls the receiver with the value tested."
    Set "set!" "(set! variable expression)"
        "Stores a new value in an existing variable."
    Begin "begin" "(begin expression ...)"
        "Evaluates in order and gives the last value; it can also group definitions."
    Let "let" "(let [name] ((variable init) ...) body ...)"
        "Evaluates the body with new variables. A name is bound to a procedure that repeats it."
    LetStar "let*" "(let* ((variable init) ...) body ...)"
        "Like `let`, but each init sees the variables before it."
    Letrec "letrec" "(letrec ((variable init) ...) body ...)"
        "Like `let`, but the inits see all the variables, so procedures can call each other."
    LetrecStar "letrec*" "(letrec* ((variable init) ...) body ...)"
        "Like `letrec`, and each init may use the values of the variables before it."
    LetValues "let-values" "(let-values ((formals init) ...) body ...)"
        "Like `let`, but binds formals, as of a `lambda`, to the multiple values of each init."
    LetStarValues "let*-values" "(let*-values ((formals init) ...) body ...)"
        "Like `let-values`, but each init sees the variables before it."
    Do "do" "(do ((variable init [step]) ...) (test result ...) command ...)"
        "Runs the commands and steps the variables until the test is true, then gives the result."
    Delay "delay" "(delay expression)"
        "A promise to evaluate the expression, once, when it is forced."
    DelayForce "delay-force" "(delay-force expression)"
        "Like `delay` for an expression that gives a promise; chains are forced in constant space."
    Parameterize "parameterize" "(parameterize ((parameter value) ...) body ...)"
        "Gives parameter objects new values for as long as the body runs."
    Guard "guard" "(guard (variable clause ...) body ...)"
        "Catches what the body raises, and tries `cond` clauses on it; raises it again if none fits."
    Define "define" "(define variable expression) or (define (variable parameter ...) body ...)"
        "Binds a variable to a value or to a procedure."
    Val "val" "(val variable expression)"
        "Like `define`, but at top level it also gives the value."
    DefineValues "define-values" "(define-values formals expression)"
        "Binds formals, as of a `lambda`, to the multiple values of the expression."
    DefineRecordType "define-record-type"
        "(define-record-type name (constructor field ...) predicate (field accessor [modifier]) ...)"
        "Defines a new type of record, and the procedures that make, recognise and use it."
    DefineSyntax "define-syntax" "(define-syntax keyword (syntax-rules ...))"
        "Defines a hygienic macro. The transformer may also be a procedure from syntax to syntax."
    DefineMacro "define-macro"
        "(define-macro (keyword parameter ...) body ...) or (define-macro keyword procedure)"
        "Defines an unhygienic macro: a procedure from the unevaluated operands to a form."
    LetSyntax "let-syntax" "(let-syntax ((keyword (syntax-rules ...)) ...) body ...)"
        "Evaluates the body with new macros."
    LetrecSyntax "letrec-syntax" "(letrec-syntax ((keyword (syntax-rules ...)) ...) body ...)"
        "Like `let-syntax`, but the macros can use themselves and each other."
    SyntaxRules "syntax-rules" "(syntax-rules [ellipsis] (literal ...) (pattern template) ...)"
        "A macro that replaces a use with the template of the first pattern that matches it."
    Ellipsis "..." "(pattern ...)"
        "In `syntax-rules`, repeats the pattern or template before it."
    Underscore "_" "(_ pattern ...)"
        "In a pattern of `syntax-rules`, matches anything. In the REPL, the last result."
    SyntaxError "syntax-error" "(syntax-error message form ...)"
        "Stops expansion with an error; a macro uses it to refuse a wrong use."
    CondExpand "cond-expand" "(cond-expand (requirement form ...) ... [(else form ...)])"
        "Stands for the forms of the first clause whose features and libraries are present."
    Include "include" "(include file ...)"
        "Stands for the forms in the files, sought beside this one and then on the library path."
    IncludeCi "include-ci" "(include-ci file ...)"
        "Like `include`, but folds the names in the files to lower case."
    Import "import" "(import import-set ...)"
        "Binds what libraries export; `only`, `except`, `prefix` and `rename` adjust the names."
    DefineLibrary "define-library"
        "(define-library (name ...) (export name ...) (import import-set ...) (begin form ...))"
        "Declares a library. Its body runs once, when it is first imported."
    SyntaxCase "syntax-case" "(syntax-case expression (literal ...) (pattern [fender] output) ...)"
        "The output of the first clause whose pattern matches the syntax and whose fender is true."
    SyntaxTemplate "syntax" "(syntax template)"
        "The template as syntax, with its pattern variables filled in; also written #'template."
    Quasisyntax "quasisyntax" "(quasisyntax template)"
        "Like `syntax`, with its `unsyntax` and `unsyntax-splicing` parts evaluated."
    Unsyntax "unsyntax" "(unsyntax expression ...)"
        "In a quasisyntax, the value of each expression; also written #,expression."
    UnsyntaxSplicing "unsyntax-splicing" "(unsyntax-splicing expression ...)"
        "In a list or vector of a quasisyntax, the elements of each list; also written #,@expression."

    Match "match" "(match expression (pattern [#:when test] [(=> failure)] body ...) ...)"
        "Takes the first clause whose pattern fits the value, with the pattern's variables bound."
    MatchLambda "match-lambda" "(match-lambda (pattern body ...) ...)"
        "A procedure that matches its one argument, as `match` does."
    MatchLambdaStar "match-lambda*" "(match-lambda* (pattern body ...) ...)"
        "A procedure that matches the list of its arguments, as `match` does."
    MatchLet "match-let" "(match-let [name] ((pattern init) ...) body ...)"
        "Like `let`, with patterns of `match` in the place of variables."
    MatchLetStar "match-let*" "(match-let* ((pattern init) ...) body ...)"
        "Like `let*`, with patterns of `match` in the place of variables."
    MatchLetrec "match-letrec" "(match-letrec ((pattern init) ...) body ...)"
        "Like `letrec`, with patterns of `match` in the place of variables."
    LambdaStar "lambda*"
        "(lambda* (parameter ... [#:optional option ...] [#:key option ... [#:allow-other-keys]] [#:rest rest]) body ...)"
        "Like `lambda`, with optional and keyword parameters. An option is a name or (name default)."
    DefineStar "define*"
        "(define* (variable parameter ... [#:optional option ...] [#:key option ...] [#:rest rest]) body ...)"
        "Like `define`, with parameters as of `lambda*`."
    AndLetStar "and-let*" "(and-let* ((variable init) ...) body ...)"
        "Like `let*`, but gives #f as soon as an init does. (test) or a bare variable only tests."
}
