" Asks the model about the buffer. Scopes: 0 the cursor, 1 the selection, 2 the file, 3 a side window.

let s:last = {}
let s:tasks = {
      \ 'style': "Improve the language of the text below. Keep its meaning and its markup. %s\nAnswer with the text alone.\n\n/S",
      \ 'code': "Change the code below, or write new code, as follows: %s\nAnswer with the code alone.\n\n/S",
      \ 'file': "Rewrite the file below as follows: %s\nAnswer with the whole new file alone.\n\n/F"}

" Returns [exit code, lines]. a:file is the name of a file, or its text.
function! jlit#ai#query(selection, file, prompt) abort
  let l:file = type(a:file) == v:t_string && filereadable(a:file) ? readfile(a:file) : a:file
  let l:result = s:ask(s:text(a:selection), s:text(l:file), a:prompt)
  return [l:result.code, l:result.out]
endfunction

function! s:text(value) abort
  return type(a:value) == v:t_list ? join(a:value, "\n") : a:value
endfunction

" The question goes by a file, so that no line of it is read as a command.
function! s:ask(selection, file, prompt) abort
  let l:reference = '\%(\w\)\@<!/[SF]\>'
  let l:question = substitute(a:prompt, '\C' . l:reference, '\=submatch(0) ==# "/S" ? a:selection : a:file', 'g')
  if !empty(a:selection) && a:prompt !~# l:reference
    let l:question .= "\n\n" . a:selection
  endif
  let l:file = tempname()
  call writefile(split(l:question, "\n", 1), l:file, 'S')
  let l:result = jlit#cli#run(bufnr('%'), ['eval-code', 'ai', '--exception-exit=1', '--timeout=inf', '--max-output=0'],
        \ ['/append file:"' . l:file . '" buffer:in'])
  call delete(l:file)
  return l:result
endfunction

" For the commands. a:given is their <range>.
function! jlit#ai#command(name, task, prompt, given, first, last) abort
  let l:prompt = empty(a:prompt) && a:task !=# 'style' ? input('Prompt: ') : a:prompt
  let l:region = a:task ==# 'file' ? jlit#region#lines(1, line('$'))
        \ : a:given || a:task ==# 'style' ? jlit#region#of_command(a:name, a:given, a:first, a:last) : jlit#region#cursor()
  if !empty(l:prompt) || a:task ==# 'style' || (a:task ==# 'tell' && a:given)
    call s:run({'region': l:region, 'task': a:task}, a:task ==# 'tell' && empty(l:prompt) ? 'Explain this.' : l:prompt)
  endif
endfunction

function! jlit#ai#new(scope, prompt) abort
  if mode() =~# "[vV\<C-V>]"
    execute "normal! \<Esc>"
  endif
  let l:region = a:scope == 2 ? jlit#region#lines(1, line('$'))
        \ : a:scope == 1 || (a:scope == 3 && a:prompt =~# '/S\>') ? jlit#region#selection() : jlit#region#cursor()
  return s:run({'region': l:region, 'task': ['plain', 'plain', 'file', 'tell'][a:scope]}, a:prompt)
endfunction

" The answer takes the place of the last one; with scope 3, it goes to the side window.
function! jlit#ai#continue(scope, prompt) abort
  if empty(s:last) || !(s:last.task ==# 'tell' || a:scope == 3 || jlit#region#changeable(s:last.region))
    call jlit#show#error(empty(s:last) ? 'there is no answer to redo' : 'the last answer has been changed or deleted')
    return 1
  endif
  let l:prompt = "Answer my last request again, in the same form. " . (empty(a:prompt) ? 'Do it differently.' : a:prompt)
  return s:run({'region': s:last.region, 'task': a:scope == 3 ? 'tell' : s:last.task, 'again': 1}, l:prompt)
endfunction

function! s:run(job, prompt) abort
  let [l:region, l:again] = [a:job.region, get(a:job, 'again')]
  if a:job.task !=# 'tell' && !jlit#edit#allowed(l:region.buffer)
    return 1
  endif
  let l:template = l:again ? '%s' : get(s:tasks, a:job.task, '%s')
  " The text is sent once, where the prompt has put it.
  let l:template = a:prompt =~# (a:job.task ==# 'file' ? '/F\>' : '/S\>') ? substitute(l:template, '\n\n/[SF]$', '', '') : l:template
  let l:selection = a:job.task ==# 'file' || (l:again && a:prompt !~# '/S\>') ? '' : s:text(l:region.text)
  let l:result = s:ask(l:selection, s:text(getbufline(l:region.buffer, 1, '$')), printf(l:template, a:prompt))
  if l:result.interrupted || (l:result.code == 0 && empty(l:result.out))
    call jlit#show#error(l:result.interrupted ? 'interrupted' : 'the model gave an empty answer')
    return 1
  elseif !jlit#cli#report(l:result, l:result.code == 0)
    return l:result.code
  elseif a:job.task ==# 'tell'
    call jlit#window#set('answer', l:result.out)
    call jlit#window#open('answer', 'vsplit', l:region.buffer)
  else
    let l:lines = a:job.task ==# 'code' || (a:job.task ==# 'file' && get(l:region.text, 0, '') !~# '^```')
          \ ? s:unfenced(l:result.out, a:job.task ==# 'code') : l:result.out
    call jlit#region#put(l:region, a:job.task ==# 'code' ? s:indented(l:lines, l:region) : l:lines)
  endif
  let s:last = a:job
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
