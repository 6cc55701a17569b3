" The commands and functions that talk to a session, with no document.

function! jlit#session#classes(...) abort
  return "python\nsh\nai"
endfunction

function! jlit#session#classes_or_all(...) abort
  return jlit#session#classes() . "\nall"
endfunction

function! jlit#session#command(command, operands) abort
  let l:result = jlit#cli#run(bufnr('%'), [a:command] + split(a:operands), [])
  if jlit#cli#report(l:result, l:result.code == 0)
    call jlit#show#lines(l:result.out, 'None')
  endif
endfunction

function! jlit#session#repl(class, modifiers) abort
  let l:class = empty(a:class) ? 'python' : a:class
  " Started here, so that a failure is a message and not a terminal that closes.
  let l:result = jlit#cli#run(bufnr('%'), ['eval-code', l:class, '--timeout=0'], [])
  if jlit#cli#report(l:result, l:result.code == 0)
    call jlit#job#terminal(jlit#cli#words(bufnr('%')) + ['repl', l:class], jlit#cli#where(bufnr('%')), a:modifiers)
  endif
endfunction

function! jlit#session#run(command, input) abort
  let l:words = type(a:command) == v:t_list ? a:command : jlit#session#split(a:command)
  let l:input = type(a:input) == v:t_list ? a:input : split(substitute(a:input, '\n$', '', ''), "\n", 1)
  let l:result = jlit#cli#run(bufnr('%'), l:words, l:input)
  return [l:result.code, l:result.out]
endfunction

" Splits at white space outside quotes, and expands nothing.
function! jlit#session#split(text) abort
  let l:words = []
  let l:quoted = '"\([^"]*\)"\|''\([^'']*\)'''
  call substitute(a:text, '\%(' . l:quoted . '\|\S\)\+', '\=len(add(l:words, submatch(0)))', 'g')
  return map(l:words, {_, word -> substitute(word, l:quoted, '\1\2', 'g')})
endfunction

function! jlit#session#eval_selection(class) abort
  if mode() =~# "[vV\<C-V>]"
    execute "normal! \<Esc>"
  endif
  let l:region = jlit#region#selection()
  let l:result = jlit#cli#run(l:region.buffer, ['eval-code', a:class], l:region.text)
  if jlit#cli#report(l:result, l:result.code == 0) && jlit#edit#allowed(l:region.buffer)
    call jlit#region#append(l:region, l:result.out)
  endif
  return l:result.code
endfunction
