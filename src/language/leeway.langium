// Two tokens of lookahead decide everything. Most keywords also match ID (see syntax/tokens.ts), so where
// a keyword and a name could both fit, the keyword's alternative comes first.
grammar Leeway

entry SourceFile:
    (imports+=Import | models+=Model | controllers+=Controller | blocks+=Block)*;

Import: 'import' path=STRING;

// Models

Model:
    'pomdp' name=ID ('from' path=STRING | '{' (
        constants+=Constant | definitions+=Definition | discounts+=Discount | lists+=ItemList | variables+=Variable |
        initials+=Initial | rules+=Behaviour | rewards+=Reward | terminals+=Terminal |
        horizons+=Horizon | goals+=GoalLine
    )* '}');

// A range is an error here, which checks/constant-ranges.ts leads to `vary`.
Constant: 'const' name=ID '=' value=Expression ('in' range=Interval)?;

Definition: 'def' name=ID ('(' (parameters+=Parameter (',' parameters+=Parameter)*)? ')')? '=' value=Expression;

Parameter: name=ID;

Discount: 'discount' value=Expression;

Horizon: 'horizon' value=Expression;

ItemList: kind=('states' | 'actions' | 'observations') items+=Item (',' items+=Item)*;

Item: name=ID ('[' sizes+=(NamedDimension | Dimension) ']')*;

// Without `high`, `low` is the size of a family that starts at 0. For a node it is the one member that its line declares.
Dimension: low=Expression ('..' high=Expression)?;

NamedDimension: '{' values+=EnumValue (',' values+=EnumValue)* ','? '}';

Variable:
    'var' name=ID ('[' sizes+=Dimension ']')* ':'
    (boolean?='bool' | '{' values+=EnumValue (',' values+=EnumValue)* ','? '}' | range=Interval);

EnumValue: name=ID;

Interval: low=Expression '..' high=Expression;

Initial: 'initial' outcome=Outcome;

Behaviour:
    kind=('transition' | 'observe') (any?='any' | patterns+=Member (',' patterns+=Member)*)
    ('when' condition=Expression)? '->' outcome=Outcome;

Reward:
    kind=('reward' | 'cost') (any?='any' | patterns+=Member (',' patterns+=Member)*)
    ('when' condition=Expression)? ':' value=Expression;

Terminal: 'terminal' 'when' condition=Expression;

type Listed = Item | Node;

Member: target=[Listed:ID] ('[' indices+=BranchValue ']')*;

// Outcomes

Outcome: Stay | Uniform | Counts | TableFile | Branch | Update | Distribution | Member;

Stay: {infer Stay} 'stay';

Uniform:
    {infer Uniform} 'uniform'
    ('when' condition=Expression | '{' choices+=Choice (',' choices+=Choice)* ','? '}')?;

Choice: loops+=Loop* outcome=Outcome;

Branch: 'if' condition=Expression 'then' yes=Outcome 'else' no=Outcome;

Distribution: '{' entries+=Entry (',' entries+=Entry)* ','? '}';

Entry: loops+=Loop* outcome=Outcome ':' (rest?='rest' | probability=Expression) ('in' range=Interval)?;

// Each entry's `probability` is a count.
Counts: 'counts' '{' entries+=Entry (',' entries+=Entry)* ','? '}';

TableFile:
    form=('counts' | 'probabilities') 'from' path=STRING
    ('by' direction=('rows' | 'columns') | 'using' given=Column '->' drawn=Column)?
    ('where' filters+=RowFilter ('and' filters+=RowFilter)*)?;

Column: heading=(ID | STRING);

RowFilter: column=Column ('=' | '==') (any?='any' | text=STRING | value=Relation);

Update: '(' assignments+=Assignment (',' assignments+=Assignment)* ','? ')';

Assignment:
    loops+=Loop* target=[Variable:ID] ('[' indices+=Expression ']')* primed?="'"? '='
    (draw=Draw | value=Expression);

Draw infers Outcome: {infer Uniform} 'uniform' | ValueCounts | TableFile | ValueDistribution;

ValueCounts infers Counts: 'counts' '{' entries+=ValueEntry (',' entries+=ValueEntry)* ','? '}';

ValueDistribution infers Distribution: '{' entries+=ValueEntry (',' entries+=ValueEntry)* ','? '}';

ValueEntry infers Entry:
    loops+=Loop* outcome=(Draw | DrawnValue) ':' (rest?='rest' | probability=Expression) ('in' range=Interval)?;

DrawnValue infers Outcome: {infer DrawnValue} value=Expression;

Loop: 'for' index=Index ('when' condition=Expression)? ':';

Index: name=ID 'in' range=Interval;

// Controllers

Controller:
    'controller' name=ID 'for' model=[Model:ID] (
        'from' path=STRING ('start' startNode=Amount)? ('unexpected' unexpected=('stay' | 'restart'))? |
        '{' (constants+=Constant | definitions+=Definition | starts+=Start | nodes+=Node)* '}'
    );

Start: 'start' node=Decision ('when' visible=ID)?;

Node:
    'node' name=ID ('[' indices+=(Index | Dimension) ']')* ':' action=Decision
    ('->' next=Decision | '{' (edges+=Edge (',' edges+=Edge)* ','?)? '}');

Edge: (any?='else' | patterns+=Member (',' patterns+=Member)*) ('when' condition=Expression)? '->' next=Decision;

Decision: Fork | Member;

Fork: 'if' condition=Expression 'then' yes=Decision 'else' no=Decision;

// Robustness blocks

Block: annotation=Annotation? 'robustness' name=ID 'of' controller=[Controller:ID] '{' lines+=Line* '}';

Annotation:
    '@admissible' '(' 'delta' ':' delta=NUMBER (',' 'upper' ':' upper=NUMBER)? ',' 'inputs' ':' inputs=STRING ')';

Line:
    GoalLine | Loss | Threshold | NumberLine | VariantLine | SupportLine | Confidence | Drift | Perturb | Vary |
    With | SweepLine | Beats | Requirement;

GoalLine: kind=('reach' | 'avoid' | 'until') condition=Expression;

Loss: 'loss' amount=Amount percent?='%'?;

Threshold: 'value' side=('>=' | '<=') amount=Amount percent?='%'?;

NumberLine: kind=('horizon' | 'discount' | 'floor' | 'tolerance' | 'timeout') amount=Amount;

VariantLine: variant=('sticky' | 'nonsticky');

SupportLine: 'support' support=('open' | 'closed');

Confidence: 'confidence' amount=Amount '%';

Drift: 'drift' tables+=Drifting (',' tables+=Drifting)*;

Drifting: table=('sensor' | 'transitions');

Perturb: 'perturb' items+=Perturbed (',' items+=Perturbed)*;

Perturbed: 'any' 'when' condition=Expression | action=Member ('when' condition=Expression)?;

Vary: 'vary' constants+=Varied (',' constants+=Varied)*;

Varied: target=[Constant:ID] ('in' low=Amount '..' high=Amount)?;

With: 'with' overrides+=Override (',' overrides+=Override)*;

Override: target=[Constant:ID] '=' value=Expression;

SweepLine:
    'sweep' target=[Constant:ID] 'in' (low=Amount '..' high=Amount | '[' values+=Amount (',' values+=Amount)* ']');

Beats: 'beats' target=[Controller:ID] ('(' overrides+=Override (',' overrides+=Override)* ')')?;

Requirement: 'require' 'delta' '>=' amount=Amount;

Amount: negative?='-'? magnitude=NUMBER;

// Expressions

Expression: Binary;

// What `not` applies to: everything that binds more tightly than `and`.
infix Relation on Operand infers Binary:
    '*' | '/' > '+' | '-' > '<' | '<=' | '>' | '>=' > '==' | '!=';

infix Binary on Operand:
    '*' | '/' > '+' | '-' > '<' | '<=' | '>' | '>=' > '==' | '!=' > 'and' > 'or';

Operand infers Expression:
    {infer Unary} (operator='-' operand=Operand | operator='not' operand=Relation) |
    {infer Conditional} 'if' condition=Expression 'then' yes=BranchValue 'else' no=BranchValue |
    {infer Observed} 'observed' observation=Member |
    {infer BooleanLiteral} (value?='true' | 'false') |
    {infer ListLiteral} '[' elements+=Element (',' elements+=Element)* ','? ']' |
    (
        {infer NumberLiteral} value=NUMBER |
        {infer Group} '(' value=Expression ')' |
        {infer Reference} target=[Named:ID] ('[' indices+=Expression ']')* primed?="'"?
            (called?='(' (elements+=Element (',' elements+=Element)*)? ')')?
    ) ({infer Power.base=current} '^' exponent=Operand)?;

// The types allow a distribution only where the whole `if` is the value of an assignment, or an index of what is observed.
BranchValue infers Expression:
    {infer RandomValue} distribution=(ValueCounts | TableFile | ValueDistribution) | Expression;

Element: loops+=Loop* value=Expression;

// A Reference is a declaration where it is a fresh index in the head of a rule or an edge.
// A Node stands for its own index, where that has no name.
type Named = Constant | Definition | Parameter | Variable | EnumValue | Item | Index | Reference | Node;

hidden terminal WHITESPACE: /\s+/;
// Comments and quotes match unclosed too, or bad input would be scanned over and over. syntax/lexer.ts reports them.
hidden terminal BLOCK_COMMENT: /\/\*[\s\S]*?(\*\/|(?![\s\S]))/;
hidden terminal LINE_COMMENT: /\/\/[^\n\r]*/;
terminal NUMBER returns number: /(\d+(\.\d+)?|\.\d+)([eE][+-]?\d+)?/;
terminal STRING: /"([^"\\\r\n]|\\[^\r\n]){0,4096}"?/;
terminal ID: /[\p{L}_][\p{L}\p{N}\p{M}_]*|`([^`\\\r\n]|\\[^\r\n]){0,4096}`?/u;
