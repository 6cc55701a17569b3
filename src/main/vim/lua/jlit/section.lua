-- Runs a section of Lua or Vim script inside Neovim. The plugin loads this file, and the jlit
-- program sends it to a Neovim that it reaches by its address.
local M = {}

local NAME = '<section>'

local function compile(code)
  return loadstring(code, '=' .. NAME)
end

-- The code with a last expression made into its result, in one chunk so that it sees the locals.
local function compile_lua(code)
  local plain, failure = compile(code)
  local lines = vim.split((code:gsub('%s+$', '')), '\n', true)
  for first = #lines, math.max(1, #lines - 200), -1 do
    -- In code that is valid as it is, a line that starts with an operator goes on from the one before.
    if not plain or first == 1 or lines[first]:match('^%s*[%a_]') then
      local head = table.concat(lines, '\n', 1, first - 1) .. (first > 1 and '\n' or '')
      local chunk = compile(head .. 'return select(1, ' .. table.concat(lines, '\n', first) .. '\n)')
      if chunk then return chunk end
    end
  end
  return plain or error(failure, 0)
end

local function describe(...)
  local values, empty = {}, true
  for index = 1, select('#', ...) do
    local value = select(index, ...)
    values[index], empty = vim.inspect(value), empty and value == nil
  end
  return not empty and table.concat(values, ', ') or nil
end

local function run_lua(code)
  return describe(compile_lua(code)())
end

-- Only what no Ex command starts like, or is hardly ever meant as one.
local function is_vim_expression(line)
  local called = line:match('^([%w_#]+)%(')
  local likely = line:match('^[gbwtv]:%a') or line:match("^[%d&$@'%[{(]") or (called and vim.fn.exists('*' .. called) == 1)
  local parsed = likely and vim.api.nvim_parse_expression(line, '', false)
  return parsed and not parsed.error and parsed.len == #line
end

local function run_vim(code, file)
  local lines = vim.split((code:gsub('%s+$', '')), '\n', true)
  local shown = is_vim_expression(lines[#lines])
  lines[#lines] = (shown and 'let g:jlit_shown = string(%s)' or '%s'):format(lines[#lines])
  vim.fn.writefile(lines, file)
  vim.g.jlit_shown = nil
  -- Only a catch in Vim script learns the line of the error.
  vim.g.jlit_failure = nil
  vim.cmd('try\nsource ' .. vim.fn.fnameescape(file) .. '\ncatch\nlet g:jlit_failure = [v:exception, v:throwpoint]\nendtry')
  local value, failure = vim.g.jlit_shown, vim.g.jlit_failure
  vim.g.jlit_shown, vim.g.jlit_failure = nil, nil
  if failure then
    local line = failure[2]:match(vim.pesc(file) .. '%D+(%d+)') or 1
    error(('%s:%d: %s'):format(NAME, line, failure[1]:gsub('^Vim%b():', ''):gsub('^Vim:', '')), 0)
  end
  return value
end

-- Returns texts: the output, the last value, the error and its line. Those that are absent are empty.
function M.run(language, code)
  local file = vim.fn.tempname()
  local ok, result
  _G.jlit_section = function() ok, result = pcall(language == 'vim' and run_vim or run_lua, code, file) end
  local ran, printed = pcall(vim.fn.execute, 'lua jlit_section()')
  _G.jlit_section = nil
  os.remove(file)
  if not ran then ok, result, printed = false, printed, '' end
  local last = (ok and result) or (not ok and (type(result) == 'string' and result or vim.inspect(result))) or ''
  printed = printed:gsub('^\n', '')
  local output = printed .. (printed ~= '' and '\n' or '') .. last .. (last ~= '' and '\n' or '')
  if ok then return {output, last, '', '0'} end
  local line, message = last:match('^' .. NAME .. ':(%d+): ([^\n]*)')
  return {output, '', message or last:match('[^\n]+') or 'error', line or '0'}
end

function M.complete(language, text)
  local owner = language == 'lua' and text:match('[%w_.]*$'):match('.*%.') or ''
  local words = vim.fn.getcompletion((language == 'lua' and 'lua ' or '') .. text, 'cmdline')
  return {'', table.concat(vim.tbl_map(function(word) return owner .. word end, words), '\n'), '', '0'}
end

return M
