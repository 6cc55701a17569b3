" The commands that evaluate a buffer's sections.

let s:last = {}

function! jlit#eval#places(...) abort
  return "all\nabove\nbelow\nstale\npending\n@\n$"
endfunction

function! jlit#eval#wait(places, insert) abort
  return s:evaluate(bufnr('%'), s:arguments(a:places, a:insert))
endfunction

function! jlit#eval#start(places, insert) abort
  let l:timeout = jlit#cli#setting(bufnr('%'), 'timeout', 0)
  let l:seconds = type(l:timeout) == v:t_string ? l:timeout : string(l:timeout)
  return s:evaluate(bufnr('%'), s:arguments(a:places, a:insert) + ['--timeout=' . l:seconds])
endfunction

function! jlit#eval#monitor(places, insert) abort
  let l:buffer = bufnr('%')
  call jlit#eval#start(a:places, a:insert)
  try
    while jlit#follow#running(l:buffer)
      sleep 20m
      redraw
    endwhile
  catch /^Vim:Interrupt$/
    " The result goes on filling in.
  endtry
endfunction

function! jlit#eval#last() abort
  if empty(s:last) || !bufloaded(s:last.buffer)
    return jlit#show#error('no section of a loaded buffer has been evaluated yet')
  endif
  call s:evaluate(s:last.buffer, ['eval-sections', join(s:last.sections, ',')])
endfunction

function! jlit#eval#interrupt(places) abort
  call s:evaluate(bufnr('%'), ['interrupt'] + (empty(a:places) ? [] : [s:locs(a:places)]))
endfunction

function! s:arguments(places, insert) abort
  return ['eval-sections', s:locs(a:places)] + (a:insert ? ['--insert-results'] : [])
endfunction

function! s:locs(places) abort
  let l:locs = get({'above': '0..@', 'below': '@..$'}, a:places, empty(a:places) ? '@' : a:places)
  return substitute(l:locs, '@', line('.') . ':' . col('.'), 'g')
endfunction

function! s:evaluate(buffer, arguments) abort
  if !jlit#edit#allowed(a:buffer)
    return 0
  endif
  call jlit#follow#pause(a:buffer)
  let l:before = jlit#follow#snapshot(a:buffer)
  let l:result = jlit#cli#run(a:buffer, a:arguments + jlit#eval#options(a:buffer), l:before.lines)
  if !jlit#cli#report(l:result, has_key(l:result, 'json'))
    call jlit#follow#resume(a:buffer)
    return 0
  elseif getbufvar(a:buffer, 'changedtick') != l:before.tick
    call jlit#follow#resume(a:buffer)
    return jlit#show#error('the buffer changed while it was evaluated, so the results were not written')
  endif
  call jlit#eval#write(a:buffer, l:result.json, 0, 0)
  call jlit#eval#show_outputs(l:result.json)
  if a:arguments[0] ==# 'eval-sections' && !empty(l:result.json.sections)
    let s:last = {'buffer': a:buffer, 'sections': l:result.json.sections}
  endif
  call call(l:result.json.pending ? 'jlit#follow#start' : 'jlit#follow#resume', [a:buffer, l:before])
  return 1
endfunction

function! jlit#eval#options(buffer) abort
  let l:width = getbufvar(a:buffer, '&textwidth')
  return ['--json', '--detach-on-sigint'] + (l:width > 0 ? ['--result-textwidth=' . l:width] : [])
endfunction

" Puts jlit's answer into the buffer and the quickfix list.
function! jlit#eval#write(buffer, answer, join_undo, more_failures) abort
  call jlit#edit#apply(a:buffer, a:answer.changes, a:join_undo)
  for l:failure in a:answer.failures
    let l:failure.line = jlit#edit#moved(a:answer.changes, l:failure.line)
  endfor
  call jlit#show#failures(a:buffer, a:answer.failures, a:more_failures)
endfunction

function! jlit#eval#show_outputs(answer) abort
  for l:item in a:answer.outputs
    call jlit#show#lines(split(l:item.output, "\n"), 'None')
  endfor
endfunction
