" :LPreview runs `jlit preview` for a buffer, and tells it where the cursor is.

let s:previews = {}

function! jlit#preview#command(stop) abort
  let l:buffer = bufnr('%')
  if a:stop
    return s:stop(l:buffer)
  elseif has_key(s:previews, l:buffer)
    return s:announce(s:previews[l:buffer], s:previews[l:buffer].address)
  elseif !filereadable(jlit#cli#file(l:buffer))
    return jlit#show#error('the preview shows the saved file; write the buffer first')
  endif
  let l:preview = {'address': '', 'line': 0}
  let s:previews[l:buffer] = l:preview
  let l:options = jlit#cli#setting(l:buffer, 'preview_open', 1) ? [] : ['--no-open']
  let l:preview.job = jlit#cli#start(l:buffer, ['preview', '--follow-cursor'] + l:options + ['--', jlit#cli#file(l:buffer)],
        \ v:null, function('s:ended', [l:buffer, l:preview]), function('s:announce', [l:preview]))
  augroup jlit_preview
    autocmd! * <buffer>
    autocmd CursorMoved,CursorMovedI <buffer> call s:follow(0)
    autocmd BufWritePost <buffer> call s:follow(1)
    autocmd BufDelete,BufWipeout <buffer> call s:stop(str2nr(expand('<abuf>')))
  augroup END
  call s:follow(1)
endfunction

function! s:announce(preview, line) abort
  let a:preview.address = a:line
  call jlit#show#lines(['jlit: the preview is at ' . a:line], 'None')
  return 1
endfunction

function! s:follow(always) abort
  let l:preview = get(s:previews, bufnr('%'), {})
  if has_key(l:preview, 'job') && (a:always || l:preview.line != line('.'))
    let l:preview.line = line('.')
    call jlit#job#send(l:preview.job, l:preview.line)
  endif
endfunction

function! s:stop(buffer) abort
  if has_key(s:previews, a:buffer)
    call jlit#job#signal(remove(s:previews, a:buffer).job, 'term')
  endif
endfunction

function! s:ended(buffer, preview, result) abort
  if get(s:previews, a:buffer, {}) is a:preview
    call remove(s:previews, a:buffer)
    call jlit#cli#report(extend(a:result, {'err': a:result.err[-1:]}), 0)
  endif
endfunction
