" Looks into the live session: variables, documentation, completion and history.

" The JSON answer, or {} after an error message. A busy session is not waited for long.
function! s:ask(words, class) abort
  if empty(a:class)
    return {}
  endif
  let l:result = jlit#cli#run(bufnr('%'), jlit#exec#arguments(['--timeout=2'] + a:words, a:class), [])
  return jlit#cli#report(l:result, has_key(l:result, 'json')) ? l:result.json : {}
endfunction

" Opens a list in which Enter calls a function with the line's item.
function! s:pick(name, items, Describe, Act) abort
  call win_gotoid(jlit#window#show(a:name, map(copy(a:items), {_, item -> a:Describe(item)})))
  let b:jlit_pick = {-> line('.') <= len(a:items) ? a:Act(a:items[line('.') - 1]) : 0}
  nnoremap <buffer> <silent> <CR> :<C-U>call b:jlit_pick()<CR>
endfunction

function! jlit#live#vars(match) abort
  let l:paused = jlit#debug#variables()
  if l:paused isnot v:null
    let s:frame_match = a:match
    call jlit#window#show('frame', [])
    return jlit#live#paused(l:paused)
  endif
  let l:class = jlit#exec#class()
  let l:answer = s:ask(['vars', '--match=' . a:match], l:class)
  if !empty(l:answer)
    call s:pick('variables', l:answer.variables, function('s:describe'), {item -> s:doc(item.name, l:class)})
  endif
endfunction

" Keeps the window of the paused frame up to date, if it is open.
function! jlit#live#paused(variables) abort
  if bufwinid('^jlit://frame$') >= 0
    let l:shown = a:variables is v:null ? [] : filter(copy(a:variables), {_, item -> stridx(tolower(item.name), tolower(s:frame_match)) >= 0})
    call jlit#window#set('frame', map(l:shown, {_, item -> s:describe(item)}))
  endif
endfunction

function! s:describe(item) abort
  let l:size = type(a:item.shape) == v:t_list ? '(' . join(a:item.shape, ', ') . ')'
        \ : type(a:item.length) == v:t_number ? a:item.length : '-'
  return printf('%-15s %-11s %-11s %s', a:item.name, a:item.type, l:size, a:item.preview)
endfunction

function! jlit#live#doc(expression) abort
  let l:word = matchstr(getline('.'), '\%(\k\+\.\)*\k*\%' . col('.') . 'c\k\+')
  call s:doc(!empty(a:expression) ? a:expression : !empty(l:word) ? l:word : expand('<cword>'), jlit#exec#class())
endfunction

function! s:doc(expression, class) abort
  let l:answer = s:ask(['inspect', '--', a:expression], a:class)
  if !empty(l:answer)
    call jlit#window#show('doc', jlit#exec#lines(l:answer.text))
  endif
endfunction

function! jlit#live#complete(findstart, base) abort
  if a:findstart
    return match(strpart(getline('.'), 0, col('.') - 1), '\%(\k\|\.\)*$')
  endif
  return get(s:ask(['complete', '--', a:base], jlit#exec#class()), 'matches', [])
endfunction

function! jlit#live#history() abort
  let l:result = jlit#cli#run(bufnr('%'), ['runs', 'list', '--last=200', '--json'], [])
  if jlit#cli#report(l:result, has_key(l:result, 'json'))
    let l:Describe = {run -> printf('%-11s %-6s %s', run.status, run.class, join(split(run.code, '\s*\n\s*'), ' | '))}
    call s:pick('history', reverse(l:result.json.runs), l:Describe, function('s:run_again'))
  endif
endfunction

function! s:run_again(run) abort
  if get(a:run, 'code_cut')
    return jlit#show#error('the history holds only a part of this code')
  endif
  let l:region = extend(jlit#region#lines(line('.'), line('.')), {'text': jlit#exec#lines(a:run.code)})
  call jlit#exec#start([l:region], a:run.class, 'window', 0)
endfunction
