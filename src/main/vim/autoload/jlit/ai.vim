" Asks the model about the buffer. Scopes: 0 the cursor, 1 the selection, 2 the file, 3 a side window.

let s:last = {}
" The requests of commands, until their answers are in place.
let s:open = []
let s:drafts = 0
let s:tasks = {
      \ 'style': "Improve the language of the text below. Keep its meaning and its markup. %s\nAnswer with the text alone.\n\n/S",
      \ 'code': "Change the code below, or write new code, as follows: %s\nAnswer with the code alone.\n\n/S",
      \ 'file': "Rewrite the file below as follows: %s\nAnswer with the whole new file alone.\n\n/F"}

" Returns [exit code, lines]. a:file is the name of a file, or its text.
function! jlit#ai#query(selection, file, prompt) abort
  let l:file = type(a:file) == v:t_string && filereadable(a:file) ? readfile(a:file) : a:file
  let l:question = s:question(s:text(a:selection), s:text(l:file), a:prompt)
  let l:result = jlit#job#wait(s:ask(bufnr('%'), l:question, {-> 0}, {-> 0}))
  return [l:result.code, s:answer(l:result)]
endfunction

function! s:text(value) abort
  return type(a:value) == v:t_list ? join(a:value, "\n") : a:value
endfunction

function! s:question(selection, file, prompt) abort
  let l:reference = '\%(\w\)\@<!/[SF]\>'
  let l:question = substitute(a:prompt, '\C' . l:reference, '\=submatch(0) ==# "/S" ? a:selection : a:file', 'g')
  if !empty(a:selection) && a:prompt !~# l:reference
    let l:question .= "\n\n" . a:selection
  endif
  return l:question
endfunction

" The question goes by a file, so that no line of it is read as a command. Returns the job.
function! s:ask(buffer, question, Show, Done) abort
  let l:file = tempname()
  call writefile(split(a:question, "\n", 1), l:file, 'S')
  return jlit#stream#start(a:buffer, ['eval-code', 'ai', '--json', '--exception-exit=1', '--timeout=inf', '--max-output=0'],
        \ ['/append file:"' . l:file . '" buffer:in'], a:Show, {result -> [delete(l:file), a:Done(result)]})
endfunction

function! s:answer(result) abort
  return has_key(a:result, 'json') ? jlit#exec#lines(a:result.json.output) : []
endfunction

" For the commands. a:given is their <range>.
function! jlit#ai#command(name, task, prompt, given, first, last) abort
  let l:prompt = empty(a:prompt) && a:task !=# 'style' ? input('Prompt: ') : a:prompt
  let l:region = a:task ==# 'file' ? jlit#region#lines(1, line('$'))
        \ : a:given || a:task ==# 'style' ? jlit#region#of_command(a:name, a:given, a:first, a:last) : jlit#region#cursor()
  if !empty(l:prompt) || a:task ==# 'style' || (a:task ==# 'tell' && a:given)
    call s:start({'region': l:region, 'task': a:task}, a:task ==# 'tell' && empty(l:prompt) ? 'Explain this.' : l:prompt)
  endif
endfunction

function! jlit#ai#new(scope, prompt) abort
  if mode() =~# "[vV\<C-V>]"
    execute "normal! \<Esc>"
  endif
  let l:region = a:scope == 2 ? jlit#region#lines(1, line('$'))
        \ : a:scope == 1 || (a:scope == 3 && a:prompt =~# '/S\>') ? jlit#region#selection() : jlit#region#cursor()
  return s:wait({'region': l:region, 'task': ['plain', 'plain', 'file', 'tell'][a:scope]}, a:prompt)
endfunction

" The answer takes the place of the last one; with scope 3, it goes to the side window.
function! jlit#ai#continue(scope, prompt) abort
  return s:again(function('s:wait'), a:scope == 3, a:prompt)
endfunction

" The same for :LAICont, which does not wait.
function! jlit#ai#redo(prompt) abort
  call s:again(function('s:start'), 0, a:prompt)
endfunction

function! s:again(Run, tell, prompt) abort
  if !empty(s:open)
    call jlit#show#error('the model is still answering; :LInterrupt gives up')
    return 1
  elseif empty(s:last) || !(s:last.task ==# 'tell' || a:tell || jlit#region#changeable(s:last.region))
    call jlit#show#error(empty(s:last) ? 'there is no answer to redo' : 'the last answer has been changed or deleted')
    return 1
  endif
  let l:prompt = "Answer my last request again, in the same form. " . (empty(a:prompt) ? 'Do it differently.' : a:prompt)
  return a:Run({'region': s:last.region, 'task': a:tell ? 'tell' : s:last.task, 'again': 1}, l:prompt)
endfunction

function! jlit#ai#busy() abort
  return !empty(s:open)
endfunction

function! jlit#ai#interrupt() abort
  for l:request in s:open
    let l:request.given_up = 1
    call jlit#job#signal(l:request.job, 'int')
  endfor
endfunction

function! s:question_of(request, prompt) abort
  let [l:region, l:task, l:again] = [a:request.region, a:request.task, get(a:request, 'again')]
  let l:template = l:again ? '%s' : get(s:tasks, l:task, '%s')
  " The text is sent once, where the prompt has put it.
  let l:template = a:prompt =~# (l:task ==# 'file' ? '/F\>' : '/S\>') ? substitute(l:template, '\n\n/[SF]$', '', '') : l:template
  let l:selection = l:task ==# 'file' || (l:again && a:prompt !~# '/S\>') ? '' : s:text(l:region.text)
  return s:question(l:selection, s:text(getbufline(l:region.buffer, 1, '$')), printf(l:template, a:prompt))
endfunction

" Returns an exit code.
function! s:wait(request, prompt) abort
  if a:request.task !=# 'tell' && !jlit#edit#allowed(a:request.region.buffer)
    return 1
  endif
  let l:result = jlit#job#wait(s:ask(a:request.region.buffer, s:question_of(a:request, a:prompt), {-> 0}, {-> 0}))
  let a:request.given_up = l:result.interrupted
  return s:conclude(a:request, l:result)
endfunction

" The answer grows in a window of its own, so that the buffer changes only once, and only on success.
function! s:start(request, prompt) abort
  if a:request.task !=# 'tell' && !jlit#edit#allowed(a:request.region.buffer)
    return
  endif
  call extend(a:request, {'given_up': 0, 'text': ''})
  call s:show(a:request, [])
  call add(s:open, a:request)
  let a:request.job = s:ask(a:request.region.buffer, s:question_of(a:request, a:prompt), function('s:grow', [a:request]),
        \ {result -> jlit#later#call(function('s:conclude', [a:request, result]))})
endfunction

" Each change has its own draft, so that a later question cannot replace an answer that was not put in.
function! s:show(request, lines) abort
  if !has_key(a:request, 'window')
    let s:drafts += a:request.task !=# 'tell'
    let a:request.window = a:request.task ==# 'tell' ? 'answer' : 'draft-' . s:drafts
  endif
  call jlit#window#set(a:request.window, a:lines)
  call jlit#window#open(a:request.window, a:request.task ==# 'tell' ? 'vsplit' : '10split', a:request.region.buffer)
  " A complete answer is the user's to edit.
  call setbufvar(jlit#window#buffer(a:request.window), '&modifiable', !empty(a:lines))
endfunction

function! s:grow(request, text) abort
  let a:request.text .= a:text
  call jlit#window#set(a:request.window, jlit#exec#lines(a:request.text))
endfunction

" Returns an exit code.
function! s:conclude(request, result) abort
  call filter(s:open, {_, request -> request isnot a:request})
  let [l:region, l:task, l:lines] = [a:request.region, a:request.task, s:answer(a:result)]
  let l:failed = a:request.given_up || a:result.code != 0 || empty(l:lines)
  let l:misplaced = !l:failed && l:task !=# 'tell' && !jlit#region#changeable(l:region)
  if has_key(a:request, 'window') && l:task !=# 'tell' && !l:misplaced
    call jlit#window#close(a:request.window)
  endif
  if a:request.given_up || (a:result.code == 0 && empty(l:lines))
    redraw
    call jlit#show#error(a:request.given_up ? 'interrupted' : 'the model gave an empty answer')
    return 1
  elseif !jlit#cli#report(a:result, !l:failed)
    return a:result.code
  elseif l:task ==# 'tell'
    call s:show(a:request, l:lines)
  elseif l:misplaced
    call s:show(a:request, l:lines)
    call jlit#show#error('the text changed; the answer is in jlit://' . a:request.window)
  else
    let l:lines = l:task ==# 'code' || (l:task ==# 'file' && get(l:region.text, 0, '') !~# '^```')
          \ ? s:unfenced(l:lines, l:task ==# 'code') : l:lines
    call jlit#region#replace(l:region, l:task ==# 'code' ? s:indented(l:lines, l:region) : l:lines)
  endif
  let s:last = a:request
  return 0
endfunction

" The inside of the fence around an answer. With a:anywhere, there may be talk around that.
function! s:unfenced(lines, anywhere) abort
  let l:open = match(a:lines, '^\s*```')
  let l:close = len(a:lines) - 1 - match(reverse(copy(a:lines)), '^\s*```\+\s*$')
  let l:fenced = l:open >= 0 && l:close > l:open && l:close < len(a:lines)
  return l:fenced && (a:anywhere || (l:open == 0 && l:close == len(a:lines) - 1)) ? a:lines[l:open + 1 : l:close - 1] : a:lines
endfunction

function! s:indentation(lines) abort
  let l:indents = map(filter(copy(a:lines), 'v:val =~# ''\S'''), 'matchstr(v:val, ''^\s*'')')
  return get(sort(l:indents, {a, b -> len(a) - len(b)}), 0, '')
endfunction

function! s:indented(lines, region) abort
  let l:old = getbufline(a:region.buffer, min([a:region.first, a:region.last]), a:region.last)
  let [l:wanted, l:has] = [s:indentation(l:old), len(s:indentation(a:lines))]
  return map(copy(a:lines), {index, line -> line !~# '\S' ? ''
        \ : (index > 0 ? l:wanted : a:region.before =~# '\S' ? '' : strpart(l:wanted, len(a:region.before))) . line[l:has :]})
endfunction
