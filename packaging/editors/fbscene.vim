" Vim syntax colouring for fbscene's scene language.
if exists('b:current_syntax')
  finish
endif

syntax case ignore

" A word is a statement only where one begins: `line` is also a kind of plot, and `size` an attribute.
syntax match fbsceneStart /\%(^\|[{}]\)\s*\%(\h\w*\>=\@!\)\=/ transparent contains=fbsceneStatement
syntax keyword fbsceneStatement contained arc background circle clip def ellipse else fbscene flood
syntax keyword fbsceneStatement contained gradient group if image include layer let line on path
syntax keyword fbsceneStatement contained pattern plot point polygon polyline qr record rect repeat
syntax keyword fbsceneStatement contained size style text triangle var viewport

syntax match fbsceneNamed /\<\h\w*\ze==\@!/ transparent contains=fbsceneAttribute
syntax keyword fbsceneAttribute contained aa align angle base blur boundary cap connect dash
syntax keyword fbsceneAttribute contained dashoffset ease fallback family features fill filter fit
syntax keyword fbsceneAttribute contained font hinting italic join keep kind leading lines matrix maxwidth
syntax keyword fbsceneAttribute contained miterlimit mode of opacity play radius range rotate rule
syntax keyword fbsceneAttribute contained scale shadow shadowcolor size slots spacing stroke tap
syntax keyword fbsceneAttribute contained tint translate valign weight width window wrap

syntax match fbsceneCall /\<\h\w*\ze(/ transparent contains=fbsceneFunction
syntax keyword fbsceneFunction contained abs acos age asin atan atan2 ceil clamp cos date ease floor
syntax keyword fbsceneFunction contained hsl len lower max min mix old phase pow pressed rgb rgba
syntax keyword fbsceneFunction contained round sin sqrt str sum tan textheight textwidth upper

syntax keyword fbsceneOperator and not or
syntax match fbsceneElseIf /\%(\<else\s\+\)\@<=if\>/

syntax case match
syntax keyword fbsceneBuiltIn H W day hour minute month now second t weekday year
syntax match fbsceneNumber /\w\@1<!\%(\d\+\.\=\d*\|\.\d\+\)\%([eE][-+]\=\d\+\)\=/
syntax match fbsceneColor /#\%(\x\{3,4}\|\x\{6}\|\x\{8}\)\>/
syntax match fbsceneComment /^\s*#.*\|\s\@1<=#\%(\s.*\)\=$/ contains=@Spell
syntax region fbsceneString start=/"/ skip=/\\\_./ end=/"\|$/ contains=fbsceneEscape,fbsceneInsertion
syntax match fbsceneInsertion /{[^{}]*}/ contained
syntax match fbsceneEscape /\\\_.\|{{\|}}/ contained

highlight default link fbsceneStatement Statement
highlight default link fbsceneElseIf Statement
highlight default link fbsceneAttribute Type
highlight default link fbsceneFunction Function
highlight default link fbsceneOperator Operator
highlight default link fbsceneBuiltIn Constant
highlight default link fbsceneNumber Number
highlight default link fbsceneColor Constant
highlight default link fbsceneComment Comment
highlight default link fbsceneString String
highlight default link fbsceneInsertion Special
highlight default link fbsceneEscape Special

let b:current_syntax = 'fbscene'
