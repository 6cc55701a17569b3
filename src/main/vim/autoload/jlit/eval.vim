" The commands that evaluate a buffer's sections.

let s:last = {}

function! jlit#eval#places(...) abort
  return "all\nabove\nbelow\nstale\npending\n@\n$"
endfunction

" Runs a command's function on its line range, if it was given one, and else on its places.
function! jlit#eval#command(name, places, insert, range, first, last) abort
  if a:range > 0 && !empty(a:places)
    return jlit#show#error('give a line range or places, and not both')
  elseif a:name !=# 'start' && s:is_debugging()
    return
  elseif jlit#cli#filetype(bufnr('%')) ==# 'auto' && search('^\s*\%(```\|\~\~\~\|<!--\|\\begin{\|%\)\|linline', 'cnw') == 0
        \ && empty(jlit#exec#class())
    " The buffer is no document, and the user has been told that its language cannot run.
    return
  endif
  call jlit#eval#{a:name}(a:range > 0 ? printf('%d:1..%d:1', a:first, a:last) : a:places, a:insert)
endfunction

function! s:is_debugging() abort
  return exists('*jlit#debug#blocks') && jlit#debug#blocks()
endfunction

function! jlit#eval#wait(places, insert) abort
  if jlit#cells#in_use()
    return jlit#cells#wait(a:places)
  endif
  call s:sections(bufnr('%'), s:locs(a:places), a:insert ? ['--insert-results'] : [])
  call jlit#queue#finish()
endfunction

function! jlit#eval#start(places, insert) abort
  if jlit#cells#in_use()
    return jlit#cells#start(a:places)
  endif
  let l:timeout = jlit#cli#setting(bufnr('%'), 'timeout', 0)
  let l:seconds = type(l:timeout) == v:t_string ? l:timeout : string(l:timeout)
  call s:sections(bufnr('%'), s:locs(a:places), ['--timeout=' . l:seconds] + (a:insert ? ['--insert-results'] : []))
  if l:seconds !~# '^[0.,]*$'
    call jlit#queue#finish()
  endif
endfunction

function! jlit#eval#monitor(places, insert) abort
  let l:buffer = bufnr('%')
  call jlit#eval#start(a:places, a:insert)
  try
    if !jlit#queue#finish()
      call jlit#follow#watch(l:buffer)
    endif
  catch /^Vim:Interrupt$/
    call s:say_that_it_goes_on()
  endtry
endfunction

function! jlit#eval#last() abort
  call jlit#queue#finish()
  if s:is_debugging()
    return
  elseif empty(s:last) || !bufloaded(s:last.buffer)
    return jlit#show#error('no section of a loaded buffer has been evaluated yet')
  endif
  call s:sections(s:last.buffer, join(s:last.sections, ','), [])
  call jlit#queue#finish()
endfunction

function! jlit#eval#sync() abort
  call s:request(bufnr('%'), ['eval-sections', 'all', '--incremental'], {'sections': []})
  call jlit#queue#finish()
endfunction

function! jlit#eval#collect() abort
  call s:request(bufnr('%'), ['eval-sections', '--collect', '--timeout=0'], {})
endfunction

function! jlit#eval#interrupt(places) abort
  for l:name in filter(['jlit#exec#interrupt', 'jlit#ai#interrupt'], 'exists("*" . v:val)')
    call call(l:name, [])
  endfor
  if jlit#cells#in_use() || !&modifiable
    call jlit#session#command('interrupt', '--drop-queued')
    return jlit#show#changed()
  endif
  call s:request(bufnr('%'), ['interrupt'] + (empty(a:places) ? [] : [s:locs(a:places)]) + ['--drop-queued'], {})
  call jlit#queue#finish()
endfunction

function! jlit#eval#options(buffer) abort
  return ['--json', '--detach-on-sigint'] + (s:stops_on_error(a:buffer) ? ['--exception-exit=1'] : [])
endfunction

function! s:stops_on_error(buffer) abort
  return !empty(jlit#cli#setting(a:buffer, 'stop_on_error', 0))
endfunction

function! s:locs(places) abort
  let l:locs = get({'above': '0..@', 'below': '@..$'}, a:places, empty(a:places) ? '@' : a:places)
  return substitute(l:locs, '@', line('.') . ':' . col('.'), 'g')
endfunction

function! s:sections(buffer, locs, options) abort
  let l:command = {'sections': []}
  if !empty(jlit#native#classes(a:buffer))
    let l:lines = getbufline(a:buffer, 1, '$')
    let l:result = jlit#cli#run(a:buffer, ['parse', a:locs, '--json'], l:lines)
    if !jlit#cli#report(l:result, has_key(l:result, 'json'))
      return
    elseif !empty(filter(copy(l:result.json.sections), 'jlit#native#can_run(v:val)'))
      return s:take_turns(a:buffer, l:result.json.sections, l:lines, a:options, l:command)
    endif
  endif
  call s:request(a:buffer, ['eval-sections', a:locs] + a:options, l:command)
endfunction

" The editor and jlit take turns with their sections, to keep the order of the document.
function! s:take_turns(buffer, rest, lines, options, command) abort
  call jlit#queue#finish()
  while !empty(a:rest)
    let l:count = index(map(copy(a:rest), {_, section -> jlit#native#can_run(section)}) + [1], 1)
    let l:turn = remove(a:rest, 0, max([l:count, 1]) - 1)
    let l:arguments = ['eval-sections', join(map(copy(l:turn), 'v:val.number'), ',')] + a:options
    let l:ran = {'failures': []}
    if l:count == 0
      let l:turn[0].code_line = jlit#rebase#line(jlit#rebase#map(a:lines, getbufline(a:buffer, 1, '$')), l:turn[0].code_line)
      let [l:ran, l:file] = [jlit#native#run(l:turn[0]), tempname()]
      call writefile(l:ran.output, l:file, 'S')
      let l:arguments += ['--output-from=' . l:file]
    endif
    call s:request(a:buffer, l:arguments, a:command)
    let l:interrupted = jlit#queue#finish()
    call jlit#show#failures(a:buffer, l:ran.failures, 1)
    if l:interrupted || (s:stops_on_error(a:buffer) && (get(a:command, 'failed') || !empty(l:ran.failures)))
      break
    endif
  endwhile
endfunction

" a:command holds what the turns of one command share. It has "sections" if :LEvalLast repeats it.
function! s:request(buffer, arguments, command) abort
  if jlit#edit#allowed(a:buffer)
    let l:checkpoint = get(a:command, 'changed') ? {} : jlit#history#checkpoint(a:buffer)
    let l:Deliver = function('s:deliver', [a:command, l:checkpoint])
    call jlit#queue#add(a:buffer, a:arguments + jlit#eval#options(a:buffer), l:Deliver)
  endif
endfunction

function! s:deliver(command, checkpoint, request) abort
  let [l:buffer, l:result] = [a:request.buffer, a:request.result]
  if !bufloaded(l:buffer) || !jlit#cli#report(l:result, has_key(l:result, 'json')) || !jlit#edit#allowed(l:buffer)
    return
  endif
  let l:before = jlit#follow#snapshot(l:buffer)
  let l:answer = jlit#rebase#answer(l:result.json, a:request.lines, l:before.lines)
  if get(a:command, 'changed')
    call jlit#history#join(l:buffer, l:answer)
  else
    call jlit#history#insert(l:buffer, l:answer, a:checkpoint)
  endif
  let a:command.changed = get(a:command, 'changed') || !empty(l:answer.changes)
  let a:command.failed = !empty(l:answer.failures)
  if has_key(a:command, 'sections') && !empty(l:answer.sections)
    let s:last = {'buffer': l:buffer, 'sections': extend(a:command.sections, l:answer.sections)}
  endif
  call jlit#follow#start(l:buffer, l:before, l:answer.pending)
  call jlit#show#answer(l:buffer, l:answer)
  if len(l:answer.changes) < len(l:result.json.changes)
    call jlit#show#notice('a result was not written, because its place was edited')
  elseif l:answer.pending && get(l:result, 'interrupted')
    call s:say_that_it_goes_on()
  endif
endfunction

function! s:say_that_it_goes_on() abort
  call jlit#show#notice('the run goes on; :LInterrupt stops it')
endfunction
