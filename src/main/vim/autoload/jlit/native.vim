" Sections that run inside the editor itself, when g:jlit_editor_sections is set.

" Their classes. jlit is told that these are off: it finds them, and leaves them to the editor.
function! jlit#native#classes(buffer) abort
  return jlit#cli#setting(a:buffer, 'editor_sections', 0) ? ['vim', 'lua'] : []
endfunction

function! jlit#native#can_run(section) abort
  return !a:section.skip && (a:section.class ==# 'vim' || (a:section.class ==# 'lua' && has('nvim')))
endfunction

" Returns {output, failures}.
function! jlit#native#run(section) abort
  if a:section.class ==# 'lua'
    let [l:printed, l:value, l:message, l:line] = luaeval('require("jlit.section").run("lua", _A)', a:section.code)
    let l:failure = {'line': a:section.code_line + max([str2nr(l:line), 1]) - 1, 'message': l:message}
    return {'output': jlit#exec#lines(l:printed), 'failures': empty(l:message) ? [] : [l:failure]}
  endif
  let l:script = tempname() . '.vim'
  call writefile(split(a:section.code, "\n", 1), l:script, 'S')
  let l:command = 'source ' . fnameescape(l:script)
  let s:failure = {}
  let l:printed = execute('call s:guarded(l:command)')
  call delete(l:script)
  let l:output = jlit#exec#lines(substitute(l:printed, '^\n', '', ''))
  if empty(s:failure)
    return {'output': l:output, 'failures': []}
  endif
  let l:file = '\V\%(' . escape(l:script, '\') . '\|...\S\*' . fnamemodify(l:script, ':t') . '\)'
  let l:within = str2nr(matchstr(s:failure.message . s:failure.place, l:file . '\m\%(:\|\[\|, \S\+ \)\zs\d\+'))
  let l:message = substitute(substitute(split(s:failure.message, "\n")[0], l:file, '<section>', 'g'), '^Vim\%((\a*)\)\=:', '', '')
  return {'output': l:output + [l:message], 'failures': [{'line': a:section.code_line + max([l:within, 1]) - 1, 'message': l:message}]}
endfunction

function! s:guarded(command) abort
  try
    execute a:command
  catch
    let s:failure = {'message': v:exception, 'place': v:throwpoint}
  endtry
endfunction
