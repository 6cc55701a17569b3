" The commands that evaluate a buffer's sections.

let s:last = {}

function! jlit#eval#places(...) abort
  return "all\nabove\nbelow\nstale\npending\n@\n$"
endfunction

function! jlit#eval#wait(places, insert) abort
  if jlit#cells#in_use()
    return jlit#cells#wait(a:places)
  endif
  call s:sections(bufnr('%'), s:locs(a:places), a:insert ? ['--insert-results'] : [])
endfunction

function! jlit#eval#start(places, insert) abort
  if jlit#cells#in_use()
    return jlit#cells#start(a:places)
  endif
  let l:timeout = jlit#cli#setting(bufnr('%'), 'timeout', 0)
  let l:seconds = type(l:timeout) == v:t_string ? l:timeout : string(l:timeout)
  call s:sections(bufnr('%'), s:locs(a:places), ['--timeout=' . l:seconds] + (a:insert ? ['--insert-results'] : []))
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
  call s:sections(s:last.buffer, join(s:last.sections, ','), [])
endfunction

function! jlit#eval#interrupt(places) abort
  if jlit#cells#in_use() || !&modifiable
    return jlit#session#command('interrupt', '')
  endif
  call s:evaluate(bufnr('%'), ['interrupt'] + (empty(a:places) ? [] : [s:locs(a:places)]), 0)
endfunction

function! s:sections(buffer, locs, options) abort
  if empty(jlit#native#classes(a:buffer))
    let l:numbers = s:evaluate(a:buffer, ['eval-sections', a:locs] + a:options, 0)
  else
    let l:numbers = s:with_editor_sections(a:buffer, a:locs, a:options)
  endif
  if !empty(l:numbers)
    let s:last = {'buffer': a:buffer, 'sections': l:numbers}
  endif
endfunction

" Takes turns with jlit, to keep the order of the document.
function! s:with_editor_sections(buffer, locs, options) abort
  let l:result = jlit#cli#run(a:buffer, ['parse', a:locs, '--json'], getbufline(a:buffer, 1, '$'))
  let l:rest = jlit#cli#report(l:result, has_key(l:result, 'json')) ? l:result.json.sections : []
  let [l:done, l:tick, l:lines] = [[], getbufvar(a:buffer, 'changedtick'), len(getbufline(a:buffer, 1, '$'))]
  while !empty(l:rest)
    let l:count = index(map(copy(l:rest), {_, section -> jlit#native#can_run(section)}) + [1], 1)
    let l:turn = remove(l:rest, 0, max([l:count, 1]) - 1)
    let l:arguments = ['eval-sections', join(map(copy(l:turn), 'v:val.number'), ',')] + a:options
    let l:ran = {'failures': []}
    if l:count == 0
      let l:turn[0].code_line += len(getbufline(a:buffer, 1, '$')) - l:lines
      let [l:ran, l:file] = [jlit#native#run(l:turn[0]), tempname()]
      call writefile(l:ran.output, l:file, 'S')
      let l:arguments += ['--output-from=' . l:file]
    endif
    let l:done += s:evaluate(a:buffer, l:arguments, empty(l:done) ? 0 : l:tick != getbufvar(a:buffer, 'changedtick') ? 2 : 1)
    call jlit#show#failures(a:buffer, l:ran.failures, 1)
  endwhile
  return l:done
endfunction

function! s:locs(places) abort
  let l:locs = get({'above': '0..@', 'below': '@..$'}, a:places, empty(a:places) ? '@' : a:places)
  return substitute(l:locs, '@', line('.') . ':' . col('.'), 'g')
endfunction

" Returns the numbers of the sections. a:sequel is 1 for a further turn of one command, and 2 when an
" earlier turn has changed the buffer.
function! s:evaluate(buffer, arguments, sequel) abort
  if !jlit#edit#allowed(a:buffer)
    return []
  endif
  call jlit#follow#pause(a:buffer)
  let l:before = jlit#follow#snapshot(a:buffer)
  let l:result = jlit#cli#run(a:buffer, a:arguments + jlit#eval#options(a:buffer), l:before.lines)
  if !jlit#cli#report(l:result, has_key(l:result, 'json'))
    call jlit#follow#resume(a:buffer)
    return []
  elseif getbufvar(a:buffer, 'changedtick') != l:before.tick
    call jlit#follow#resume(a:buffer)
    call jlit#show#error('the buffer changed while it was evaluated, so the results were not written')
    return []
  endif
  call jlit#eval#write(a:buffer, l:result.json, a:sequel == 2, a:sequel > 0)
  call jlit#eval#show_outputs(l:result.json)
  if l:result.json.pending
    call jlit#follow#start(a:buffer, l:before)
  else
    call jlit#follow#resume(a:buffer)
  endif
  return l:result.json.sections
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
