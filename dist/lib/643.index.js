"use strict";exports.id=643,exports.ids=[643],exports.modules={5848:((T,h,t)=>{t.d(h,{g:()=>M});var m=t(6357);function M({id:a,severity:u,summary:_,explanation:p,example:l}){const E=[`## ${a}`,`${_} Default: **${u}**.`,p];return l&&(l.config&&E.push("With this config:",$("yaml",l.config.trimEnd())),E.push($("jsonc",`// Flagged
${O(l.bad)}

// Passes
${O(l.good)}`))),`${E.join(`

`)}
`}function O(a){return Object.entries(a).map(([u,_])=>`"${u}": ${JSON.stringify(_).replaceAll('","','", "')}`).join(`,
`)}function $(a,u){return`\`\`\`${a}
${u}
\`\`\``}const v=null;function U(){const u=["| rule | default | fires when |","| --- | --- | --- |",...RULES.map(({id:_,severity:p,summary:l})=>`| [\`${_}\`](#${_}) | ${p} | ${l} |`)].join(`
`);return`${v}

${u}

${RULES.map(M).join(`
`)}`}}),5881:((T,h,t)=>{t.r(h),t.d(h,{sarifReport:()=>B});var m=t(7598),M=t.n(m),O=t(6760),$=t.n(O),v=t(3136),U=t.n(v),a=t(9729),u=t(7836),_=t(6357),p=t(755),l=t(54),E=t(1670),x=t(2794),W=t(5848),D=t(5594);const y=25e3,A=1e3,C={error:"error",warning:"warning",notice:"note"};function B(e){const{findings:n,listed:s,job:o}=e,r=F(o.cwd),c=new Set((0,u.md)(n).slice(0,y)),f=z(r),g=n.flatMap(d=>{const P={"overreach/v1":f(d)};return c.has(d)?[{...S(d,r),partialFingerprints:P}]:[]}),i=[{level:"note",message:{text:R((0,D.WP)(s))}}];if(c.size<n.length){const d=`Only the ${(0,E.Dx)(c.size)} gravest of ${(0,E.Dx)(n.length)} findings are listed.`;i.push({level:"warning",message:{text:d}})}const I={name:"Overreach",semanticVersion:(0,p.r)(),rules:_.y.map(K)};return(0,x.jsonText)({$schema:"https://json.schemastore.org/sarif-2.1.0.json",version:"2.1.0",runs:[{tool:{driver:I},invocations:[{executionSuccessful:!0,toolExecutionNotifications:i}],columnKind:"utf16CodeUnits",results:g,properties:{catalog:{...s.info,operations:s.names.length}}}]})}function K(e){const{id:n,summary:s,explanation:o,severity:r}=e;return{id:n,name:n.replace(/(?:^|-)(\w)/g,(c,f)=>f.toUpperCase()),shortDescription:{text:s},fullDescription:{text:(0,D.vI)(o,A)},help:{text:`${s}

${o}`,markdown:(0,W.g)(e)},defaultConfiguration:{level:C[r]},properties:{tags:["security","azure","rbac"]}}}function S(e,n){const{rule:s,severity:o,span:r,details:c=[],help:f,fix:g,narrower:i}=e,d=[[(0,D.Pl)(e),(0,D.Rn)(e)].filter(Boolean).join(", ").replace(/(?<![.?])$/,"."),...c,...f?[`Help: ${f}`]:[]],P=g?[g,...i?[i]:[]]:[];return i&&!g&&d.push(`${i.description} ${i.patterns.join(", ")}`),{ruleId:s,ruleIndex:_.y.findIndex(({id:L})=>L===s),level:C[o],message:{text:d.map(R).join(`
`)},locations:[{physicalLocation:{artifactLocation:n(r),region:j(r)}}],...P.length>0&&{fixes:P.map(L=>N(L,n))}}}function N({description:e,edit:{span:n,text:s}},o){const r={deletedRegion:j(n),insertedContent:{text:s}};return{description:{text:R(e)},artifactChanges:[{artifactLocation:o(n),replacements:[r]}]}}function j(e){const{line:n,column:s,endLine:o,endColumn:r}=(0,l.x5)(e);return{startLine:n,startColumn:s,endLine:o,endColumn:r}}function R(e){return(0,E.g$)(e).replace(/[\\[\]]/g,"\\$&").replace(/[{}]/g,"$&$&")}function F(e){const n=(0,a._M)(e);return({source:{path:s}})=>{const o=(0,O.resolve)(e,s);return(0,O.isAbsolute)(s)||!(0,a.gR)(n,o)?{uri:(0,v.pathToFileURL)(o).href}:{uri:Buffer.from((0,a.iZ)(n,o)).toString().split("/").map(encodeURIComponent).join("/")}}}function z(e){const n=new Map;return({rule:s,span:o,role:r,use:c})=>{const f=c?[c.list,c.glob.key]:(0,l.b6)(o).split(/[\r\n]/)[0].trim(),g=JSON.stringify([s,e(o).uri,r?.name,f]),i=(0,m.createHash)("sha256").update(g).digest("hex").slice(0,32);return n.set(i,(n.get(i)??0)+1),`${i}:${n.get(i)}`}}})};
