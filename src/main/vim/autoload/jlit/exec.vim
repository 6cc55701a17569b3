" Runs any piece of a buffer in the session.

" By filetype or, in a buffer that has none, by extension.
let s:classes = {'python': 'python', 'py': 'python', 'pyw': 'python', 'sh': 'sh', 'bash': 'sh', 'zsh': 'sh',
      \ 'javascript': 'js', 'js': 'js', 'mjs': 'js', 'cjs': 'js', 'java': 'java', 'r': 'r',
      \ 'c': 'c', 'cpp': 'cpp', 'cc': 'cpp', 'go': 'go', 'rust': 'rust', 'rs': 'rust', 'ruby': 'ruby', 'rb': 'ruby',
      \ 'perl': 'perl', 'pl': 'perl', 'lua': 'lua'}
" Prose has no language of its own, so code in it is taken for Python.
let s:prose = '^\%(\|te\=xt\|md\|markdown\|[rq]md\|tex\|rst\|org\|asciidoc\|adoc\|vimwiki\|mail\|help\)$'
let s:queues = {}

" Complains, and returns '', in a buffer whose language jlit cannot run.
function! jlit#exec#class() abort
  if jlit#cli#filetype(bufnr('%')) !=# 'auto'
    return get(jlit#section#current(), 'class', 'python')
  endif
  let l:buffer = jlit#cli#origin(bufnr('%'))
  let l:language = matchstr(getbufvar(l:buffer, '&filetype'), '^[^.]*')
  let l:language = empty(l:language) ? tolower(fnamemodify(jlit#cli#file(l:buffer), ':e')) : l:language
  let l:prose = l:language =~# s:prose || jlit#cli#filetype(l:buffer) !=# 'auto'
  let l:class = jlit#cli#setting(l:buffer, 'class', get(s:classes, l:language, l:prose ? 'python' : ''))
  if empty(l:class)
    call jlit#show#error('cannot run ' . l:language . '; set b:jlit_class to a class or kernel')
  endif
  return l:class
endfunction

" Arguments for a command on a class. To ask for a language by name is to turn it on.
function! jlit#exec#arguments(words, class) abort
  return ['--json', '--lang=' . a:class] + a:words + [a:class]
endfunction

" a:target is 'window', 'append' or 'replace'.
function! jlit#exec#range(first, last, class, target) abort
  if a:target ==# 'window' || jlit#edit#allowed(bufnr('%'))
    call jlit#exec#start([jlit#region#lines(a:first, a:last)], empty(a:class) ? jlit#exec#class() : a:class, a:target, 0)
  endif
endfunction

" Queues the regions of one command, and returns their batch, in which "left" counts those that have not
" ended. Jobs that start together could reach the session in any order, so each waits for the one before.
function! jlit#exec#start(regions, class, target, stop_on_error) abort
  if empty(a:regions) || empty(a:class)
    return {'left': 0}
  endif
  let l:buffer = a:regions[0].buffer
  let l:batch = {'buffer': l:buffer, 'directory': jlit#cli#where(l:buffer).cwd, 'class': a:class, 'target': a:target,
        \ 'stop_on_error': a:stop_on_error, 'waiting': copy(a:regions), 'size': len(a:regions),
        \ 'left': len(a:regions), 'failed': 0}
  let l:key = string([l:batch.directory, a:class])
  let s:queues[l:key] = add(get(s:queues, l:key, []), l:batch)
  if a:target ==# 'window'
    call jlit#transcript#open(l:buffer)
  endif
  if len(s:queues[l:key]) == 1
    call s:next(s:queues[l:key])
  endif
  return l:batch
endfunction

" Whether code is running or queued, or its output has yet to be put in its place.
function! jlit#exec#busy() abort
  return !empty(filter(values(s:queues), '!empty(v:val)')) || jlit#later#busy()
endfunction

" Drops what the same command queued behind the running code, in the sessions of this buffer's directory.
function! jlit#exec#interrupt() abort
  for l:queue in values(s:queues)
    if !empty(l:queue) && l:queue[0].directory ==# jlit#cli#where(bufnr('%')).cwd
      let l:queue[0].waiting = []
    endif
  endfor
endfunction

function! s:next(queue, ...) abort
  let l:batch = a:queue[0]
  if empty(l:batch.waiting)
    " It was interrupted before its turn.
    let l:batch.left = 0
    call remove(a:queue, 0)
    return empty(a:queue) ? 0 : s:next(a:queue)
  elseif jlit#queue#unanswered()
    " The code may need the variables of a section that was evaluated just before.
    return timer_start(20, function('s:next', [a:queue]))
  endif
  let l:region = remove(l:batch.waiting, 0)
  call jlit#region#find(l:region)
  let l:file = s:file(l:region.buffer)
  let l:title = empty(l:file) ? l:batch.class : printf('%s:%d', fnamemodify(l:file, ':~:.'), l:region.first)
  let l:entry = jlit#transcript#begin(l:title, l:region.text)
  let l:options = empty(l:file) ? [] : [printf('--as-file=%s:%d', l:file, l:region.first)]
  call jlit#stream#start(l:region.buffer, jlit#exec#arguments(['eval-code'] + l:options, l:batch.class), l:region.text,
        \ function('jlit#transcript#write', [l:entry]), function('s:done', [a:queue, l:region, l:entry]))
endfunction

" The name that tracebacks give to a buffer. Code from one of jlit's own windows stands in no file.
function! s:file(buffer) abort
  let l:file = jlit#cli#file(a:buffer)
  return jlit#cli#origin(a:buffer) != a:buffer ? '' : !empty(l:file) ? l:file
        \ : fnamemodify(printf('[Buffer %d]', a:buffer), ':p')
endfunction

function! s:done(queue, region, entry, result) abort
  let l:batch = a:queue[0]
  let l:run = get(a:result, 'json', {'status': 'not run'})
  if has_key(a:result, 'json')
    call jlit#transcript#end(a:entry, jlit#exec#lines(l:run.output), printf('%s, %d ms', l:run.status, l:run.duration_ms))
  else
    call jlit#transcript#end(a:entry, a:result.err, l:run.status)
  endif
  let l:batch.left -= 1
  let l:batch.failed += l:run.status ==# 'error'
  " After a restart or an exit, the remaining cells would run without the variables that they need.
  let l:fatal = l:run.status ==# 'error' && index(['InterpreterDied', 'Exit'], l:run.error.type) >= 0
  if index(['ok', 'pending'], l:run.status) < 0 && (l:run.status !=# 'error' || l:fatal || l:batch.stop_on_error)
    let l:batch.waiting = []
  endif
  if empty(l:batch.waiting)
    call s:summarize(remove(a:queue, 0))
    let l:batch.left = 0
  endif
  if !empty(a:queue)
    call s:next(a:queue)
  endif
  call jlit#later#call(function('s:deliver', [a:region, a:result, l:batch.target]))
endfunction

" A failure may have scrolled out of the window by the time that the last cell ends.
function! s:summarize(batch) abort
  let l:facts = (a:batch.failed ? [a:batch.failed . ' failed'] : []) + (a:batch.left ? [a:batch.left . ' not run'] : [])
  if a:batch.size > 1 && !empty(l:facts)
    call jlit#transcript#note(printf('%d cells: %s', a:batch.size, join(l:facts, ', ')))
  endif
endfunction

function! s:deliver(region, result, target) abort
  if !jlit#cli#report(a:result, has_key(a:result, 'json'))
    return
  endif
  let [l:run, l:sent_from] = [a:result.json, a:region.first]
  call jlit#region#find(a:region)
  if bufexists(a:region.buffer)
    let l:ran = {'line': a:region.first, 'last_line': max([a:region.first, a:region.last])}
    call jlit#show#failures(a:region.buffer, s:failures(a:region, l:run, l:sent_from), [l:ran])
  endif
  if a:target ==# 'window'
    return
  elseif l:run.status ==# 'ok' && jlit#region#changeable(a:region)
    call call('jlit#region#' . a:target, [a:region, jlit#exec#lines(l:run.output)])
  else
    call jlit#transcript#open(a:region.buffer)
  endif
endfunction

" The line stays within the region, so that the region's next run clears the failure.
function! s:failures(region, run, sent_from) abort
  if type(a:run.error) != v:t_dict
    return []
  endif
  let l:found = a:run.error.type ==# 'Failed' ? s:compiler_messages(a:region.buffer, a:run.output) : []
  let l:message = (a:run.error.type ==# 'Failed' ? '' : a:run.error.type . ': ') . a:run.error.message
  if index(map(copy(l:found), 'v:val.line'), a:run.error.line) < 0
    call insert(l:found, {'line': type(a:run.error.line) == v:t_number ? a:run.error.line : 0, 'message': l:message})
  endif
  for l:failure in l:found
    let l:within = l:failure.line - a:sent_from
    let l:failure.line = a:region.first + (l:within > 0 && l:within <= a:region.last - a:region.first ? l:within : 0)
  endfor
  return l:found
endfunction

" A compiler reports several errors at once. rustc gives each place on the line below its message.
function! s:compiler_messages(buffer, output) abort
  let l:name = '\V' . escape(fnamemodify(s:file(a:buffer), ':t'), '\') . '\m:\(\d\+\):\d\+'
  let [l:found, l:before] = [[], '']
  for l:line in jlit#exec#lines(a:output)
    let l:parts = matchlist(l:line, '^\%(\s*--> \)\=\%(.*/\)\=' . l:name . '\%(: \(.*\)\)\=$')
    let l:message = empty(l:parts) ? '' : empty(l:parts[2]) ? l:before : l:parts[2]
    if !empty(l:message) && l:message !~# '^note'
      call add(l:found, {'line': str2nr(l:parts[1]), 'message': l:message})
    endif
    let l:before = l:line
  endfor
  return l:found
endfunction

function! jlit#exec#lines(text) abort
  return empty(a:text) ? [] : split(substitute(a:text, '\n$', '', ''), "\n", 1)
endfunction

function! jlit#exec#operator(...) abort
  if !a:0
    set operatorfunc=jlit#exec#operator
    return 'g@'
  endif
  let l:region = jlit#region#of_operator(a:1)
  let l:pattern = printf('\%%%dl\%%%dc\_.*\%%%dl\%%%dc', l:region.first, len(l:region.before) + 1,
        \ l:region.last, len(getline(l:region.last)) - len(l:region.after) + 1)
  let [l:match, l:window] = [matchadd('IncSearch', l:pattern), win_getid()]
  call timer_start(200, {-> win_execute(l:window, 'silent! call matchdelete(' . l:match . ')')})
  call jlit#exec#start([l:region], jlit#exec#class(), 'window', 0)
endfunction
