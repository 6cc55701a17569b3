" Tells the user about pending markers in a file that is opened or written.

let s:pattern = '^[ \t>]*\[LR:\x\+]\r\=$'

function! jlit#marker#in(buffer) abort
  return match(getbufline(a:buffer, 1, '$'), s:pattern) >= 0
endfunction

" The offer is a message and no question, so that a script never waits for an answer. It comes from a
" timer, because Vim's own message about the file would cover it.
function! jlit#marker#opened(buffer) abort
  if jlit#marker#in(a:buffer)
    call timer_start(0, {-> bufnr('%') == a:buffer && !jlit#follow#running(a:buffer) && jlit#marker#in(a:buffer)
          \ && jlit#show#notice('this file has a pending result; :LCollect fetches it')})
  endif
endfunction

function! jlit#marker#written(buffer) abort
  if jlit#marker#in(a:buffer)
    call jlit#show#notice('written with a pending result; '
          \ . (jlit#follow#running(a:buffer) ? 'write again later' : ':LCollect fetches it'))
  elseif jlit#queue#busy(a:buffer)
    call jlit#show#notice('written before its results came; write again later')
  endif
endfunction
