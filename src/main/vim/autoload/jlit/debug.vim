" :LDebug and :LBreak. The debugger is jlit_debug.py in the session, which describes the two files.

let s:active = {}

for [s:name, s:attributes] in items({'JlitBreak': {'text': 'B', 'texthl': 'JlitBreak'},
      \ 'JlitPaused': {'text': '=>', 'texthl': 'JlitRunning', 'linehl': 'JlitPaused'}})
  if empty(sign_getdefined(s:name))
    call sign_define(s:name, s:attributes)
  endif
endfor
highlight default link JlitBreak ErrorMsg
highlight default link JlitPaused Visual

" No code stops on an empty line or a comment, so a new breakpoint goes to the next line that has code.
function! jlit#debug#toggle() abort
  let l:here = sign_getplaced(bufnr('%'), {'group': 'jlit_break', 'lnum': line('.')})[0].signs
  let l:line = line('.') + max([0, match(getline('.', '$'), '^\s*[^[:space:]#]')])
  let l:here = empty(l:here) ? sign_getplaced(bufnr('%'), {'group': 'jlit_break', 'lnum': l:line})[0].signs : l:here
  for l:sign in l:here
    call sign_unplace('jlit_break', {'buffer': bufnr('%'), 'id': l:sign.id})
  endfor
  if empty(l:here)
    call sign_place(0, 'jlit_break', 'JlitBreak', bufnr('%'), {'lnum': l:line, 'priority': 20})
  endif
  if !empty(s:active)
    call s:write(s:active)
  endif
endfunction

function! jlit#debug#start(last_failure, modifiers) abort
  let l:section = a:last_failure ? {'code_first': 1, 'code_last': 0} : jlit#section#current()
  call s:look(s:active)
  if !empty(s:active)
    return jlit#show#error('the debugger is open already; "q" at its prompt ends it')
  elseif empty(l:section)
    return jlit#show#error('there is no section here')
  elseif !a:last_failure && jlit#exec#class() !=# 'python'
    return jlit#show#error('only Python can be debugged')
  endif
  let l:buffer = bufnr('%')
  let l:debug = {'path': tempname(), 'buffer': l:buffer, 'window': win_getid(), 'stop': {}, 'order': {'file': s:file(l:buffer),
        \ 'is_script': jlit#cells#in_use(), 'text': getline(1, '$'),
        \ 'line': l:section.code_first, 'code': getline(l:section.code_first, l:section.code_last)}}
  let l:parsed = jlit#cells#in_use() ? [] : get(jlit#cli#run(l:buffer, ['parse', '--json', line('.') . ':1'], getline(1, '$')), 'json', {'sections': []}).sections
  let l:options = []
  for l:found in l:parsed
    call extend(l:debug.order, {'line': l:found.code_line, 'code': split(l:found.code, "\n", 1)})
    let l:options = empty(get(l:found, 'session', '')) ? [] : ['--session=' . l:found.session]
  endfor
  call s:write(l:debug)
  call jlit#queue#wait()
  let l:code = printf('__import__("jlit_hooks").load("jlit_debug").%s(%s)', a:last_failure ? 'post_mortem' : 'run', json_encode(l:debug.path))
  call jlit#job#viewer(jlit#cli#words(l:buffer) + l:options + ['eval-code', '--stream', '--timeout=inf', '-e', l:code], jlit#cli#where(l:buffer), a:modifiers)
  let [b:jlit_origin, l:debug.terminal] = [l:buffer, bufnr('%')]
  if has('nvim')
    startinsert
  endif
  let l:debug.timer = timer_start(50, {-> s:look(l:debug)}, {'repeat': -1})
  let s:active = l:debug
endfunction

" The variables of the paused frame; v:null unless the debugger waits at its prompt.
function! jlit#debug#variables() abort
  call s:look(s:active)
  return get(get(s:active, 'stop', {}), 'variables', v:null)
endfunction

function! s:file(buffer) abort
  return empty(jlit#cli#file(a:buffer)) ? fnamemodify(printf('[Buffer %d]', a:buffer), ':p') : jlit#cli#file(a:buffer)
endfunction

function! s:write(debug) abort
  let l:breaks = {}
  for l:buffer in getbufinfo({'bufloaded': 1})
    let l:lines = map(sign_getplaced(l:buffer.bufnr, {'group': 'jlit_break'})[0].signs, 'v:val.lnum')
    if l:buffer.bufnr == a:debug.buffer
      " The code runs as it was at the start, whatever has been typed since.
      let l:map = s:line_map(a:debug)
      call filter(map(l:lines, 'index(l:map, v:val)'), 'v:val > 0')
    endif
    if !empty(l:lines)
      let l:breaks[s:file(l:buffer.bufnr)] = l:lines
    endif
  endfor
  call writefile([json_encode(extend(a:debug.order, {'breaks': l:breaks}))], a:debug.path . '.next')
  call rename(a:debug.path . '.next', a:debug.path)
endfunction

function! s:line_map(debug) abort
  return jlit#rebase#map(a:debug.order.text, getbufline(a:debug.buffer, 1, '$'))
endfunction

" A command that waited for the session would keep the user from the prompt that the session waits for.
function! jlit#debug#blocks() abort
  call s:look(s:active)
  if !empty(s:active)
    call jlit#show#error('the debugger holds the session; "c" or "q" at its prompt frees it')
  endif
  return !empty(s:active)
endfunction

function! s:look(debug) abort
  if empty(a:debug)
    return
  endif
  let l:alive = jlit#job#terminal_runs(a:debug.terminal)
  let l:stop = l:alive && filereadable(a:debug.path . '.stop') ? json_decode(readfile(a:debug.path . '.stop')[0]) : {}
  if l:stop !=# a:debug.stop
    let a:debug.stop = l:stop
    call s:mark(a:debug, l:stop)
    call jlit#live#paused(get(l:stop, 'variables', v:null))
    redraw
  endif
  if !l:alive
    call timer_stop(a:debug.timer)
    call map([a:debug.path, a:debug.path . '.stop'], 'delete(v:val)')
    let s:active = {}
  endif
endfunction

" Shows the current line in the window from which the debugger was started.
function! s:mark(debug, stop) abort
  call sign_unplace('jlit_paused')
  let l:own = get(a:stop, 'file', '') ==# a:debug.order.file
  if empty(a:stop) || (l:own ? !bufexists(a:debug.buffer) : !filereadable(a:stop.file))
    return
  endif
  let l:buffer = l:own ? a:debug.buffer : bufadd(a:stop.file)
  let l:line = l:own && bufloaded(l:buffer) ? max([1, jlit#rebase#line(s:line_map(a:debug), a:stop.line)]) : a:stop.line
  let l:window = bufwinid(l:buffer) < 0 ? a:debug.window : bufwinid(l:buffer)
  if winbufnr(l:window) != l:buffer
    call win_execute(l:window, 'silent! hide buffer ' . l:buffer)
  endif
  if winbufnr(l:window) == l:buffer
    call sign_place(0, 'jlit_paused', 'JlitPaused', l:buffer, {'lnum': l:line, 'priority': 30})
    call win_execute(l:window, 'call cursor(l:line, 1) | silent! foldopen! | call line("w0")')
  endif
endfunction
