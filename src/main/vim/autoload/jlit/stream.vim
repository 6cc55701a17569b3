" Runs eval-code, and hands its output over as it comes. CTRL-C aborts whichever callback is running, so
" a piece may be lost or damaged; the whole output comes again at the end.

" Pieces are gathered for so many milliseconds, so that much output causes few redraws.
let s:interval = 50

" a:arguments must hold --json. Show gets each further piece of raw text. Done gets the result as from
" jlit#cli#start(), whose run has the whole output. Returns the job.
function! jlit#stream#start(buffer, arguments, input, Show, Done) abort
  let l:stream = {'lines': []}
  let l:stream.timer = timer_start(s:interval, function('s:flush', [l:stream, a:Show]), {'repeat': -1})
  return jlit#cli#start(a:buffer, ['--stream'] + a:arguments, a:input,
        \ function('s:done', [l:stream, a:Done]), function('s:take', [l:stream]))
endfunction

" Only the last object is left to the job's result.
function! s:take(stream, line) abort
  if a:line =~# '^{"schema_version":1,"status":"pending","chunk":'
    return !empty(add(a:stream.lines, a:line))
  endif
  return a:line !~# '^{"schema_version":1,'
endfunction

function! s:flush(stream, Show, timer) abort
  if empty(a:stream.lines)
    return
  endif
  let l:json = '[' . join(remove(a:stream.lines, 0, -1), ',') . ']'
  " Neovim decodes a text that holds a NUL to a dictionary.
  if stridx(l:json, '\u0000') >= 0
    let l:json = substitute(l:json, '\C\(\\\\\)\|\\u0000', '\1', 'g')
  endif
  try
    let l:pieces = json_decode(l:json)
  catch /^Vim(let):E/
    return
  endtry
  call a:Show(join(map(l:pieces, 'v:val.chunk'), ''))
  " Neovim redraws by itself only when no event is waiting, and a flood of output never lets that happen.
  if has('nvim') && mode() !~# '^[cr!]'
    redraw
  endif
endfunction

function! s:done(stream, Done, result) abort
  call timer_stop(a:stream.timer)
  call a:Done(a:result)
endfunction
