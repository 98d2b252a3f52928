// The syntax of .zyn files. It builds the data of zpeg/format.ts, and read.ts finishes the directives.

{{
  const MODES = { "@": "atomic", "$": "atomic", "_": "silent", "!": "spaced" };
  const ESCAPES = { n: "\n", r: "\r", t: "\t", 0: "\0" };

  // Rust's wrappers and string interning mean nothing in a tree of plain data.
  const TRANSPARENT = ["Some", "Box::new", "intern"];

  function group(kind, items) {
    return items.length === 1 ? items[0] : { kind, items, at: items[0].at };
  }

  function apply(name, args, at) {
    return TRANSPARENT.includes(name) && args.length === 1 ? args[0] : { kind: "apply", name, args, at };
  }

  function withAction(item, action) {
    return action ? { kind: "action", item, action, at: item.at } : item;
  }

  function anyCase(text) {
    const cases = (letter) => [...new Set([letter.toLowerCase(), letter.toUpperCase()])];
    const literal = (text) => ({ kind: "literal", text });
    const letters = [...text].map((letter) => group("choice", cases(letter).map(literal)));
    return letters.length === 0 ? literal(text) : { kind: "token", item: group("sequence", letters) };
  }
}}

File = ("#!" [^\r\n]*)? _ @(@(Directive / Rule) _)*

// Directives

Directive
  = "@" name:("imports" / "context" / "types") _ Braces { return { directive: name, entries: [], at: offset() }; }
  / "@" name:Name _ "{" _ entries:(@Entry _ ("," _)?)* "}" { return { directive: name, entries, at: offset() }; }

Braces = "{" (Comment / String / [^{}] / Braces)* "}"

Entry = key:Key _ ":" _ value:(Scalar / Strings) { return { key, value, at: offset() }; }

Key "a key" = String / $("$" [^ \t\r\n:]+) / $("@"? Name)

Strings = "[" _ @String|.., Comma| Comma? _ "]"

// Rules

Rule
  = name:Name _ label:(@String _)? "=" _ modifier:(@[@$_!] _)? body:(Precedence / Body) {
      return { name, label, mode: MODES[modifier] ?? "normal", body, at: offset() };
    }

Body = "{" _ item:Choice _ "}" action:Arrow? { return withAction(item, action); }

Precedence
  = "precedence" _ "(" _ operand:Choice _ ")" _ "{" _ levels:(@Level _)* "}" {
      return { kind: "precedence", operand, levels, at: offset() };
    }

Level
  = fixity:("left" / "right" / "none" / "prefix" / "postfix") _ body:Body {
      const operators = body.kind === "choice" ? body.items : [body];
      if (operators.some((operator) => operator.kind !== "action")) error("every operator needs an action after '->'");
      return { fixity, operators };
    }

// Patterns

Choice = ("|" _)? items:Alternative|1.., _ "|" _| { return group("choice", items); }

Alternative = items:Bound|1.., _ "~" _| action:Arrow? { return withAction(group("sequence", items), action); }

Bound
  = name:Name _ ":" _ item:Prefixed { return { kind: "bind", name, item, at: offset() }; }
  / Prefixed

Prefixed
  = sign:[&!] _ item:Bound { return { kind: "lookahead", item, negated: sign === "!", at: offset() }; }
  / item:Primary suffixes:(_ @Suffix)* {
      return suffixes.reduce((item, suffix) => ({ ...suffix, item, at: offset() }), item);
    }

Suffix
  = "?" { return { kind: "optional" }; }
  / sign:("**" / "++") _ separator:Primary {
      return { kind: "repeat", min: sign === "++" ? 1 : 0, max: null, separator };
    }
  / sign:[*+] { return { kind: "repeat", min: sign === "+" ? 1 : 0, max: null, separator: null }; }
  / "{" _ min:Integer? _ "," _ max:Integer? _ "}" { return { kind: "repeat", min: min ?? 0, max, separator: null }; }
  / "{" _ count:Integer _ "}" { return { kind: "repeat", min: count, max: count, separator: null }; }

Primary
  = "(" _ @Choice _ ")"
  / "@(" _ item:Choice _ ")" { return { kind: "token", item, at: offset() }; }
  / from:Character _ ".." _ to:Character {
      return { kind: "range", from: from.codePointAt(0), to: to.codePointAt(0), at: offset() };
    }
  / text:(String / Character) { return { kind: "literal", text, at: offset() }; }
  / "^" text:String { return { ...anyCase(text), at: offset() }; }
  / "same(" _ name:Name _ ")" { return { kind: "same", name, at: offset() }; }
  / "error(" _ message:String _ ")" { return { kind: "error", message, at: offset() }; }
  / rule:Name { return { kind: "call", rule, at: offset() }; }

// Actions

Arrow = _ "->" _ @Action

Action
  = items:Conjunction|1.., _ "||" _| {
      return items.reduce((left, right) => apply("or", [left, right], offset()));
    }

Conjunction
  = items:Comparison|1.., _ "&&" _| {
      return items.reduce((left, right) => apply("and", [left, right], offset()));
    }

Comparison
  = left:Chain rest:(_ @("==" / "!=") _ @Chain)? {
      return rest ? apply(rest[0] === "==" ? "equal" : "unequal", [left, rest[1]], offset()) : left;
    }

Chain
  = head:Value calls:(_ "." @Name _ @Arguments)* {
      return calls.reduce((value, [name, args]) => apply(name, [value, ...args], offset()), head);
    }

Value
  = If
  / Match
  / value:Scalar { return { kind: "constant", value, at: offset() }; }
  / ("None" / "null") !NamePart { return { kind: "constant", value: null, at: offset() }; }
  / "[" _ items:Action|.., Comma| Comma? _ "]" { return { kind: "list", items, at: offset() }; }
  / "(" _ @Action _ ")"
  / name:$Name|1.., "::"| args:Arguments { return apply(name, args, offset()); }
  / Node
  / Binding

Binding = name:Name { return { kind: "binding", name, at: offset() }; }

Arguments = "(" _ @Action|.., Comma| Comma? _ ")"

Node
  = &[A-Z] path:Name|1.., "::"| fields:(_ "{" _ @Field|.., Comma| Comma? _ "}")? {
      const type = path.at(-1).replace(/^Typed(?=[A-Z])/, "");
      return { kind: "node", type, fields: fields ?? [], at: offset() };
    }

Field
  = name:Name _ ":" _ value:Action { return { name, value, at: offset() }; }
  / value:Binding { return { name: value.name, value, at: offset() }; }

If
  = "if" !NamePart _ condition:Action _ consequent:Branch _ "else" _ alternative:(If / Branch) {
      return { kind: "if", condition, consequent, alternative, at: offset() };
    }

Branch = "{" _ @Action _ "}"

// The last arm takes whatever the others do not.
Match
  = "match" !NamePart _ subject:Binding _ "{" _ arms:Arm|1.., Comma| Comma? _ "}" {
      if (arms.slice(0, -1).some(([value]) => value === null)) error("'_' must be the last arm of a match");
      return arms.slice(0, -1).reduceRight((alternative, [value, consequent]) => {
        const condition = apply("equal", [subject, { kind: "constant", value }], offset());
        return { kind: "if", condition, consequent, alternative, at: offset() };
      }, arms.at(-1)[1]);
    }

Arm = @(String / "_" { return null; }) _ "=>" _ @Action

// Tokens

Scalar = String / Integer / Boolean

Boolean "a boolean" = word:("true" / "false") !NamePart { return word === "true"; }

Name "a name" = $([A-Za-z_] NamePart*)

NamePart = [A-Za-z0-9_]

Integer "a number" = [0-9]|1..9| { return Number(text()); }

String "a string"
  = '"' characters:(Escape / [^"\\\r\n])* '"' { return characters.join(""); }
  / '"' (Escape / [^"\\\r\n])* { error("this string is not closed on its line"); }

Character "a character" = "'" @(Escape / $([\uD800-\uDBFF] .) / [^'\\\r\n]) "'"

Escape
  = "\\" digits:("x" @$Hex|2| / "u{" @$Hex|1..6| "}") {
      const code = Number.parseInt(digits, 16);
      return code > 0x10ffff ? error("there is no such character") : String.fromCodePoint(code);
    }
  / "\\" letter:[nrt0\\"'] { return ESCAPES[letter] ?? letter; }
  / "\\" . { error(`unknown escape '${text()}'`); }

Hex = [0-9A-Fa-f]

Comma = _ "," _

Comment = "//" [^\n]* / "/*" (!"*/" .)* "*/"

_ "white space" = ([ \t\r\n]+ / Comment)*
